#include "voice.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/rate.h"
#include "larynx.h"
#include "tract.h"

/* Steps of the larynx per frame of sound. Its collisions would alias at the sound's own rate. */
enum {
    OVERSAMPLING = 4
};

/* Sung before the sound starts, for the vibration to build up and the pitch to settle. */
static const double WARM_UP_S = 1;
/* The time constant of each of the two lags with which the muscles follow the recipe. */
static const double MUSCLE_S = 0.014;

/* Where the singer is in the series of postures. */
typedef struct {
    const voice_settings *target, *last;
    double left_s; /* of the target */
    voice_settings halfway, now;
    bool is_still;
} gesture;

static gesture
gesture_start(const voice_settings *postures, size_t n_postures)
{
    return (gesture){
        .target = postures,
        .last = &postures[n_postures - 1],
        .left_s = WARM_UP_S + postures->length_s,
        .halfway = *postures,
        .now = *postures,
        .is_still = n_postures == 1,
    };
}

static void
approach(voice_settings *settings, const voice_settings *target, double share)
{
    enum {
        N_VALUES = sizeof *settings / sizeof(double)
    };
    double from[N_VALUES], to[N_VALUES];

    memcpy(from, settings, sizeof from);
    memcpy(to, target, sizeof to);
    for (size_t i = 0; i < N_VALUES; i++)
        from[i] += share * (to[i] - from[i]);
    memcpy(settings, from, sizeof from);
}

static void
gesture_advance(gesture *motion, double step_s)
{
    if (motion->is_still)
        return;
    motion->left_s -= step_s;
    if (motion->left_s <= 0 && motion->target < motion->last)
        motion->left_s += (++motion->target)->length_s;
    approach(&motion->halfway, motion->target, step_s / MUSCLE_S);
    approach(&motion->now, &motion->halfway, step_s / MUSCLE_S);
}

/* The sound of the larynx alone; NULL when out of memory. */
static float *
phonate(gesture motion, size_t n_frames, double rate_hz, uint64_t seed)
{
    size_t n_steps = OVERSAMPLING * n_frames, n_converted;
    float *fine = calloc(n_steps, sizeof *fine);
    if (!fine)
        return NULL;

    larynx throat = larynx_at_rest(1 / (OVERSAMPLING * rate_hz), seed);
    for (size_t i = 0; i < n_steps; i++) {
        gesture_advance(&motion, throat.step_s);
        fine[i] = (float)larynx_advance(&throat, &motion.now);
    }
    float *source =
        eve_rate_convert(fine, n_steps, 1.0 / OVERSAMPLING, EVE_RATE_QUICK, &n_converted);
    free(fine);
    return source;
}

static void
articulate(gesture motion, float *audio, size_t n_frames, double rate_hz, uint64_t seed)
{
    tract mouth = tract_at_rest(rate_hz, seed);
    for (size_t i = 0; i < n_frames; i++) {
        gesture_advance(&motion, 1 / rate_hz);
        if (i == 0 || !motion.is_still)
            tract_shape(&mouth, &motion.now);
        audio[i] = (float)tract_filter(&mouth, audio[i]);
    }
}

static void
normalise(float *audio, size_t n_frames)
{
    float peak = 0;
    for (size_t i = 0; i < n_frames; i++)
        peak = fmaxf(peak, fabsf(audio[i]));
    for (size_t i = 0; peak > 0 && i < n_frames; i++)
        audio[i] = (float)VOICE_PEAK * (audio[i] / peak);
}

float *
voice_sing(const voice_settings *postures, size_t n_postures, double rate_hz, uint64_t seed,
           size_t *n_frames)
{
    double length_s = 0;
    for (size_t i = 0; i < n_postures; i++)
        length_s += postures[i].length_s;
    size_t n_warm_up = (size_t)lround(WARM_UP_S * rate_hz);
    *n_frames = (size_t)lround(length_s * rate_hz);

    gesture motion = gesture_start(postures, n_postures);
    float *audio = phonate(motion, n_warm_up + *n_frames, rate_hz, seed);
    if (!audio)
        return NULL;
    articulate(motion, audio, n_warm_up + *n_frames, rate_hz, seed);
    memmove(audio, audio + n_warm_up, *n_frames * sizeof *audio);
    normalise(audio, *n_frames);
    return audio;
}
