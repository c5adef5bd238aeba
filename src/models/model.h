/* What a model is given, and what it must provide.
 *
 * A model renders its effect at full strength. The engine tracks the pitch, fades the effect by
 * amount and voicing, keeps the singer's loudness and limits the peaks; and while nothing of the
 * effect would be heard, it does not call the model at all.
 *
 * table.c lists the models, and input.c holds what they read. Most are built on bank.h, some by way
 * of pulses.h. All but `create` and `destroy` runs on the audio thread. */
#ifndef EVE_MODELS_MODEL_H
#define EVE_MODELS_MODEL_H

#include "dsp/ring.h"
#include "eve.h"

enum {
    EVE_MAX_PARAMS = 64,
    EVE_MOST_HELD_STYLES = 16 /* by a model at one time */
};

/* How far before the frame being rendered the voice and the controls can still be read. */
#define EVE_HISTORY_S 0.15
/* How much of the voice one eve_ring_at serves. */
#define EVE_SPAN_S 0.08

/* The state of things at the start of one hop. */
typedef struct {
    float f0_hz;   /* always in range: near a note it is that note's */
    float voicing; /* 0 to 1, fading inside the edges of a voiced stretch */
    float power;   /* of the voice, over about 30 ms */
    /* 0 where the level holds, up to 1 in an attack or a decay. That is over in a few cycles, too
     * few for random gains to average out, so the model is to hold their power by this share. */
    float haste;
    float amount;   /* what the user asks for, whatever the voicing */
    bool lingering; /* the voicing is that of a note that is dying away, and no longer tracked */
    const eve_style *style; /* may be NULL */
    /* In the order of the model's table. Those that are not whole numbers are already smoothed. */
    float params[EVE_MAX_PARAMS];
} eve_control;

typedef struct {
    double rate_hz;
    size_t n_channels;
    size_t hop_frames;
    bool live;
    bool endings; /* phrases' endings are treated apart */
    size_t lookahead_frames;

    eve_ring voice[EVE_MAX_CHANNELS]; /* finite, and without DC */
    /* The sum of the channels times these is the voice as one signal. Their squares sum to 1, so
     * they also place a mono sound where the voice is. */
    float weights[EVE_MAX_CHANNELS];

    eve_control *controls; /* a ring */
    size_t n_controls;     /* a power of two */
    int64_t newest_hop;
} eve_input;

/* Make the rings keep n_hops. False when out of memory; it is to be released either way. */
bool eve_input_allocate(eve_input *input, size_t n_hops);
void eve_input_release(eve_input *input);

/* When a hop begins. */
static inline double
eve_input_time_s(const eve_input *input, int64_t hop)
{
    return (double)hop * (double)input->hop_frames / input->rate_hz;
}

static inline size_t
eve_input_lookahead_hops(const eve_input *input)
{
    return input->lookahead_frames / input->hop_frames;
}

/* The fewest hops that last this long. */
size_t eve_input_hops(const eve_input *input, double seconds);

/* The place of a hop in the ring of controls. */
static inline size_t
eve_input_slot(const eve_input *input, int64_t hop)
{
    return (size_t)hop & (input->n_controls - 1);
}

/* The controls at a frame; the newest ones if it lies beyond them. */
const eve_control *eve_input_control(const eve_input *input, double frame);

/* The pitch at a frame, interpolated. */
double eve_input_f0_hz(const eve_input *input, double frame);

typedef struct {
    eve_model_info info; /* first, so that the public pointer leads here */
    const eve_param_info *params;
    size_t n_params;
    const void *preset; /* handed to create, for models that share their functions */

    /* How far past the frame being rendered it reads the voice and the controls. A live stream
     * grants only a few hops: go by the input's lookahead_frames. */
    double lookahead_s;
    double endings_s; /* how much further, if the input has `endings` */
    /* The model makes another sound rather than roughening the voice, so the engine fades it by
     * the amount alone and leaves its level alone. */
    bool replaces_voice;

    /* input outlives the state; its audio and controls are not there yet. NULL when out of memory.
     * The other functions are real-time safe. */
    void *(*create)(const eve_input *input, const void *preset);
    void (*destroy)(void *state);
    /* Forget everything. Called before every start, with a seed for that place in the song: a take
     * stays only if nothing survives the two. */
    void (*reset)(void *state, uint64_t seed);
    /* Rendering begins at this frame, after a gap or in a pause. Styles seen before it may have
     * been freed. */
    void (*start)(void *state, int64_t frame);
    /* Write n_frames of each channel from `frame` on. Calls follow on from each other and never
     * cross a hop's edge; how a hop is divided among them must not change the result. */
    void (*render)(void *state, int64_t frame, size_t n_frames, float *const *wet);
    /* Whether it still holds on to a style. NULL if it never keeps one between calls. */
    bool (*uses_style)(const void *state, const eve_style *style);
} eve_model;

static inline const eve_model *
eve_model_of(const eve_model_info *info)
{
    return (const eve_model *)info;
}

#endif
