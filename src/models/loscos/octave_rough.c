/* The roughness of Loscos and Bonada (2004), as Nieto (2008, 1.4.2) and Gentilucci et al. (2018,
 * section 2) describe it: copies of the voice transposed down, each delayed and scaled with some
 * randomness, and overlapped.
 *
 * A voice taken down n octaves with its formants kept is one glottal pulse in every 2^n. So 2^n
 * such copies, a period apart, add up to the voice itself, and each pulse belongs to one of them.
 * That needs no transposer, and no more look-ahead than the bank's. */
#include <stdlib.h>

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
draw(eve_pulses *pulses)
{
    return eve_clamp(eve_random_normal(&pulses->random), -2.5, 2.5);
}

static void
make_pulse(eve_pulses *pulses, const eve_mark *mark)
{
    const float *params = mark->control->params;
    size_t n_copies = (size_t)1 << (int)params[OCTAVES], n_bands = eve_pulses_bands(mark);
    double rank = rank_of((size_t)pulses->number % n_copies, n_copies);
    double gain = eve_db_to_gain(params[SHIMMER] * draw(pulses) - params[CONTRAST] * rank) /
                  sqrt(mean_power(params, n_copies));
    for (size_t b = 0; b < n_bands; b++)
        pulses->after[b] = (eve_complex){(float)gain, 0};
    /* On average the copies are on time, so that they mix with the voice. */
    double percent = params[SHIFT] * (rank - 0.5) + params[JITTER] * draw(pulses);
    eve_pulses_delay(pulses, percent / 100, n_bands);
}

static const eve_complex *
shape(void *state, const eve_mark *mark)
{
    eve_pulses *pulses = state;
    if (eve_pulses_turn(pulses, eve_pulses_follow(pulses, mark)))
        make_pulse(pulses, mark);
    return eve_pulses_blend(pulses, mark->n_bands);
}

static void
destroy(void *state)
{
    eve_pulses_release(state);
    free(state);
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    eve_pulses *pulses = calloc(1, sizeof *pulses);
    if (!pulses || eve_pulses_init(pulses, input, shape, pulses))
        return pulses;
    destroy(pulses);
    return NULL;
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
    .reset = eve_pulses_reset,
    .start = eve_pulses_start,
    .render = eve_pulses_render,
};
