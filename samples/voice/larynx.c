#include "larynx.h"

/* Of the air above the glottis, in vocal cycles. It leans each pulse of flow towards its end. */
static const double INERTANCE = 0.04;
static const double WANDER_HZ = 3;
static const double VIBRATO_HZ = 5.5;
/* The turbulence falls by 6 dB an octave from here. */
static const double EDDY_HZ = 5000;
static const double RATIO_PER_CENT = 0.000578;

larynx
larynx_at_rest(double step_s, uint64_t seed)
{
    return (larynx){.step_s = step_s, .random = eve_random_seeded(seed)};
}

/* Mean 0 and variance 1. Every use sums many of these, so the distribution does not matter. */
static double
white(larynx *throat)
{
    return eve_random_between(&throat->random, -sqrt(3), sqrt(3));
}

/* The next value, of variance 1. */
static double
drift_advance(drift *noise, double white_noise, double radians)
{
    noise->inner += radians * (white_noise - noise->inner);
    noise->value += radians * (noise->inner - noise->value);
    return noise->value * sqrt(4 / radians);
}

/* A sine, near enough, made of two parabolas. */
static double
vibrato_advance(larynx *throat)
{
    throat->vibrato_phase += VIBRATO_HZ * throat->step_s;
    if (throat->vibrato_phase >= 1)
        throat->vibrato_phase -= 1;
    double x = 2 * throat->vibrato_phase - 1;
    return 4 * x * (1 - fabs(x));
}

/* One backward Euler step of lungs = resistance * flow^2 + inertia * (change of flow). */
static double
next_flow(double flow, double lungs, double resistance, double inertia)
{
    double push = lungs + inertia * flow;
    return 2 * push / (inertia + sqrt(inertia * inertia + 4 * resistance * push));
}

/* Walk down from the lungs, moving each pair by the pressures on its two sides. */
static void
move_folds(larynx *throat, const voice_settings *settings, const double *resistance)
{
    double vibrato = RATIO_PER_CENT * settings->vibrato_cents * vibrato_advance(throat);
    double pressure = settings->lungs;

    for (int i = 0; i < N_FOLDS; i++) {
        const fold_settings *pair = &settings->folds[i];
        if (pair->rate_hz <= 0)
            continue;
        double wander =
            drift_advance(&throat->wander[i], white(throat), EVE_TAU * WANDER_HZ * throat->step_s);
        double cycles = pair->rate_hz * throat->step_s * (1 + vibrato + pair->wander * wander);
        fold_load load = {.drop = resistance[i] * throat->flow * throat->flow};
        pressure -= load.drop;
        load.behind = pressure;
        /* The root makes the effect on one cycle independent of the number of steps in it. */
        load.random =
            pair->buffet * throat->flow * white(throat) / sqrt(pair->rate_hz * throat->step_s);
        folds_advance(&throat->folds[i], pair, load, cycles);
    }
}

/* The jet's noise grows with the square of the Reynolds number, which in a slit is proportional to
 * the flow. So it comes in bursts that every pair of folds shapes. */
static double
turbulence(larynx *throat, const voice_settings *settings, double cycles)
{
    throat->eddies += EVE_TAU * EDDY_HZ * throat->step_s * (white(throat) - throat->eddies);
    /* The root keeps it in step with the harmonics at one frequency, whatever the pitch. */
    double scale = sqrt(cycles) / (EDDY_HZ * throat->step_s);
    return settings->turbulence * scale * throat->flow * throat->flow * throat->eddies;
}

double
larynx_advance(larynx *throat, const voice_settings *settings)
{
    double resistance[N_FOLDS] = {0}, total = 0;
    for (int i = 0; i < N_FOLDS; i++) {
        if (settings->folds[i].rate_hz <= 0)
            continue;
        double area = folds_area(&throat->folds[i], &settings->folds[i]);
        resistance[i] = 1 / (area * area);
        total += resistance[i];
    }

    double cycles = settings->folds[VOCAL].rate_hz * throat->step_s, before = throat->flow;
    throat->flow = next_flow(before, settings->lungs, total, INERTANCE / cycles);
    move_folds(throat, settings, resistance);
    /* The lips radiate the flow's rate of change. */
    return (throat->flow - before) / cycles + turbulence(throat, settings, cycles);
}
