/* The roughness of Loscos and Bonada (2004), as Nieto (2008, 1.4.2) and Gentilucci et al. (2018,
 * section 2) describe it: copies of the voice transposed down, each delayed and scaled with some
 * randomness, and overlapped.
 *
 * A voice taken down n octaves with its formants kept is one glottal pulse in every 2^n. So 2^n
 * such copies, a period apart, add up to the voice itself, and each pulse belongs to one of them.
 * That needs no transposer, and no more look-ahead than the bank's. */
#include <stdlib.h>

#include "dsp/random.h"
#include "models/pulses.h"

enum {
    OCTAVES,
    CONTRAST,
    SHIFT,
    JITTER,
    SHIMMER,
    N_PARAMS
};

static const eve_param_info PARAMS[N_PARAMS] = {
    [OCTAVES] = {"octaves", "", "how far down: 2, 4 or 8 copies", 1, 3, 1, true, NULL},
    [CONTRAST] = {"contrast", "dB", "how much weaker the last copy is than the first", 0, 60, 5,
                  false, NULL},
    [SHIFT] = {"shift", "%", "how late the last copy is, as a share of the period", 0, 25, 1, false,
               NULL},
    [JITTER] = {"jitter", "%", "random delay of each pulse, as a share of the period", 0, 10, 1,
                false, NULL},
    [SHIMMER] = {"shimmer", "dB", "random gain of each pulse", 0, 9, 2, false, NULL},
};

typedef struct {
    eve_pulses pulses;
    eve_random random;
} octave_rough;

/* From 0 for the first copy to 1 for the last. */
static double
rank_of(size_t copy, size_t n_copies)
{
    return (double)copy / (double)(n_copies - 1);
}

static double
mean_power(const float *params, size_t n_copies)
{
    double sum = 0;
    for (size_t copy = 0; copy < n_copies; copy++)
        sum += eve_db_to_gain(-2 * params[CONTRAST] * rank_of(copy, n_copies));
    double spread = log(eve_db_to_gain(params[SHIMMER])); /* of a log-normal gain */
    return sum / (double)n_copies * exp(2 * spread * spread);
}

/* Cut off, so that no single pulse stands out as a click. */
static double
draw(octave_rough *o)
{
    return eve_clamp(eve_random_normal(&o->random), -2.5, 2.5);
}

static void
make_pulse(octave_rough *o, const eve_mark *mark)
{
    const float *params = mark->control->params;
    size_t n_copies = (size_t)1 << (int)params[OCTAVES], n_bands = eve_pulses_bands(mark);
    double rank = rank_of((size_t)o->pulses.number % n_copies, n_copies);
    double gain = eve_db_to_gain(params[SHIMMER] * draw(o) - params[CONTRAST] * rank) /
                  sqrt(mean_power(params, n_copies));
    for (size_t b = 0; b < n_bands; b++)
        o->pulses.after[b] = (eve_complex){(float)gain, 0};
    /* On average the copies are on time, so that they mix with the voice. */
    double percent = params[SHIFT] * (rank - 0.5) + params[JITTER] * draw(o);
    eve_pulses_delay(&o->pulses, percent / 100, n_bands);
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    octave_rough *o = state;
    if (eve_pulses_turn(&o->pulses, eve_pulses_follow(&o->pulses, mark)))
        make_pulse(o, mark);
    return eve_pulses_blend(&o->pulses, mark->n_bands);
}

static void
destroy(void *state)
{
    eve_pulses_release(&((octave_rough *)state)->pulses);
    free(state);
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    octave_rough *o = calloc(1, sizeof *o);
    if (!o || eve_pulses_init(&o->pulses, input, shape, o))
        return o;
    destroy(o);
    return NULL;
}

static void
reset(void *state, uint64_t seed)
{
    ((octave_rough *)state)->random = eve_random_seeded(seed);
}

const eve_model eve_model_octave_rough = {
    .info = {.name = "octave-rough",
             .summary = "hoarseness: uneven copies of the voice an octave down, overlapped",
             .runs_live = true},
    .params = PARAMS,
    .n_params = N_PARAMS,
    .lookahead_s = EVE_BANK_LOOKAHEAD_S,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .start = eve_pulses_start,
    .render = eve_pulses_render,
};
