/* The stream's insides, shared by its set-up (stream.c) and its audio path (process.c).
 *
 * Three places move along the audio, whole hops apart: the input; the model, which waits for the
 * tracker and for its own look-ahead; and the mix, which waits for the leveller. Everything that
 * is decided, is decided at a hop's edge, which is why the block size makes no difference. */
#ifndef EVE_ENGINE_STREAM_H
#define EVE_ENGINE_STREAM_H

#include "engine/conductor.h"
#include "engine/leveller.h"
#include "engine/limiter.h"

enum {
    EVE_SHARES_KEPT = 32
};
_Static_assert(EVE_SHARES_KEPT > EVE_LEVELLER_REACH_HOPS + 1, "the mix still finds its shares");

/* The mix is dry + voice_gain * voice + wet_gain * wet. */
typedef struct {
    float share, voice_gain, wet_gain;
} eve_mix_point;

struct eve_stream {
    const eve_model *model;
    void *model_state;
    eve_settings settings;
    int64_t model_hops, mix_hops; /* behind the input */

    eve_intake intake;
    eve_input input;
    eve_conductor conductor;
    eve_leveller leveller;
    eve_limiter limiter;
    eve_ring dry[EVE_MAX_CHANNELS], wet[EVE_MAX_CHANNELS];
    float *rendered[EVE_MAX_CHANNELS]; /* a hop each */

    int64_t hop;                   /* of the input */
    size_t offset;                 /* within it */
    bool rendering, starting;      /* the model, in this hop */
    float shares[EVE_SHARES_KEPT]; /* a ring, by hop */
    eve_mix_point mix_from, mix_to;
};

#endif
