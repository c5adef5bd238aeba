/* The stream's insides. stream.c makes one, settings.c and styles.c take the caller's wishes, and
 * process.c leads the audio through the intake, the conductor, the model and the mix. All but the
 * making runs on the audio thread. docs/internals/stream.md tells the whole.
 *
 * Three places move along the audio, whole hops apart: the input; the model, which waits for the
 * tracker and for its own look-ahead; and the mix, which waits for the leveller. Everything that
 * is decided, is decided at a hop's edge, counted from the top of the song, which is why neither
 * the block size nor a seek makes a difference. Far from any growl the stream sleeps, and is only
 * a delay. */
#ifndef EVE_ENGINE_STREAM_H
#define EVE_ENGINE_STREAM_H

#include <assert.h>

#include "engine/conductor.h"
#include "engine/leveller.h"
#include "engine/limiter.h"

enum {
    EVE_SHARES_KEPT = 32,
    EVE_BATCH_HOPS = 32 /* the most that the intake takes at a time */
};
_Static_assert(EVE_SHARES_KEPT > EVE_LEVELLER_REACH_HOPS + 2, "the mix still finds its shares");

/* The mix is dry + voice_gain * voice + wet_gain * wet. */
typedef struct {
    float share, voice_gain, wet_gain;
} eve_mix_point;

typedef struct {
    eve_style_returner *returner;
    void *context;
    /* Those that the controls or the model still hold; there is room for as many as they can. */
    const eve_style **replaced;
    size_t n_replaced;
} eve_loans;

struct eve_stream {
    const eve_model *model;
    void *model_state;
    eve_settings settings;
    eve_loans loans;
    int64_t model_hops, mix_hops; /* behind the input */
    int64_t batch_hops;           /* 1 if live, where blocks are short and a seek must be quick */
    int64_t run_in_hops;          /* of input before a growl, on which that can depend */

    eve_intake intake;
    eve_input input;
    eve_conductor conductor;
    eve_leveller leveller;
    eve_limiter limiter;
    eve_ring dry[EVE_MAX_CHANNELS], wet[EVE_MAX_CHANNELS];
    eve_heard heard[EVE_BATCH_HOPS]; /* a ring, by hop */

    int64_t hop;       /* of the input */
    size_t offset;     /* within it */
    size_t n_skipped;  /* frames of the hop that lie before a seek, and are yet to be passed */
    int64_t sleep_hop; /* from which no growl that is known of needs the stream */
    bool awake;
    bool rendering, starting;      /* the model, in this hop */
    float shares[EVE_SHARES_KEPT]; /* a ring, by hop */
    double prompt_amount;          /* the factor that the mix applies itself */
    eve_mix_point mix_from, mix_to;
    eve_meter_info meter;
};

static inline float *
eve_stream_share(eve_stream *stream, int64_t hop)
{
    assert(hop > stream->hop - stream->model_hops + 1 - EVE_SHARES_KEPT);
    return &stream->shares[(size_t)hop % EVE_SHARES_KEPT];
}

/* The frame at this offset in a hop that trails the input's. */
static inline int64_t
eve_stream_frame(const eve_stream *stream, int64_t hops_behind, size_t offset)
{
    return (stream->hop - hops_behind) * (int64_t)stream->input.hop_frames + (int64_t)offset;
}

/* Stay awake for a growl at any time from now to the end of the run-in. */
static inline void
eve_stream_expect_growl(eve_stream *stream)
{
    stream->sleep_hop = stream->hop + stream->run_in_hops + stream->mix_hops + 2;
}

/* Add a name to the list that ends an error's message. */
void eve_list_in_error(eve_error *error, size_t index, const char *name);

/* Hand back the replaced styles that are no longer in use. */
void eve_stream_return_styles(eve_stream *stream);

/* Work out the gains of the hop that is to be mixed, and then write its next n_frames. */
void eve_mix_begin_hop(eve_stream *stream);
void eve_mix(eve_stream *stream, const eve_sink *out, size_t n_frames);

#endif
