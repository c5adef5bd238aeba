#include "tract.h"

/* Sound takes this long to run up and down 17.5 cm, which gives resonances at 500, 1500, 2500 Hz
 * and so on. */
static const double ROUND_TRIP_S = 0.001;
static const double TUBE_BANDWIDTH_HZ = 350;
/* Losses grow with frequency; here they have doubled a formant's bandwidth and halved the power. */
static const double LOSS_HZ = 2500;
static const double TEETH_HZ = 6500, TEETH_BANDWIDTH_HZ = 2500;

static double
decay_per_frame(double bandwidth_hz, double rate_hz)
{
    return exp(-EVE_TAU / 2 * bandwidth_hz / rate_hz);
}

static void
resonance_tune(resonance *filter, double hz, double bandwidth_hz, double rate_hz)
{
    double radius = decay_per_frame(bandwidth_hz, rate_hz);
    filter->feedback[0] = 2 * radius * cos(EVE_TAU * hz / rate_hz);
    filter->feedback[1] = -radius * radius;
    filter->gain = 1 - filter->feedback[0] - filter->feedback[1];
}

static double
ringing(const resonance *filter)
{
    return filter->feedback[0] * filter->past[0] + filter->feedback[1] * filter->past[1];
}

static double
resonance_add(resonance *filter, double x)
{
    double y = filter->gain * x + ringing(filter);
    filter->past[1] = filter->past[0];
    filter->past[0] = y;
    return y;
}

/* The inverse of resonance_add. */
static double
resonance_remove(resonance *filter, double y)
{
    double x = (y - ringing(filter)) / filter->gain;
    filter->past[1] = filter->past[0];
    filter->past[0] = y;
    return x;
}

tract
tract_at_rest(double rate_hz, uint64_t seed)
{
    double n_echo = eve_clamp(round(ROUND_TRIP_S * rate_hz), 1, TRACT_MAX_ECHO);
    tract mouth = {
        .rate_hz = rate_hz,
        .n_echo = (size_t)n_echo,
        .reflection = -pow(decay_per_frame(TUBE_BANDWIDTH_HZ, rate_hz), n_echo),
        .dulling = 1 - decay_per_frame(2 * LOSS_HZ, rate_hz),
        .random = eve_random_seeded(~seed),
    };
    for (int i = 0; i < N_VOWEL_FORMANTS; i++)
        resonance_tune(&mouth.neutral[i], (i + 0.5) * rate_hz / n_echo, TUBE_BANDWIDTH_HZ, rate_hz);
    resonance_tune(&mouth.teeth, TEETH_HZ, TEETH_BANDWIDTH_HZ, rate_hz);
    return mouth;
}

void
tract_shape(tract *mouth, const voice_settings *settings)
{
    for (int i = 0; i < N_VOWEL_FORMANTS; i++) {
        double hz = settings->formant_hz[i];
        resonance_tune(&mouth->vowel[i], hz, settings->bandwidth_hz * (1 + hz / LOSS_HZ),
                       mouth->rate_hz);
    }
    mouth->thinning = 1 - decay_per_frame(2 * settings->low_cut_hz, mouth->rate_hz);
    mouth->hiss = settings->hiss * settings->lungs;
}

double
tract_filter(tract *mouth, double source)
{
    mouth->lows += mouth->thinning * (source - mouth->lows);
    mouth->dulled += mouth->dulling * (source - mouth->lows - mouth->dulled);
    double sound = mouth->dulled + mouth->reflection * mouth->echo[mouth->next_echo];
    mouth->echo[mouth->next_echo] = sound;
    mouth->next_echo = (mouth->next_echo + 1) % mouth->n_echo;

    /* One formant at a time, so that no stage has a large gain with which to magnify the small
     * steps that retuning leaves. */
    for (int i = 0; i < N_VOWEL_FORMANTS; i++)
        sound = resonance_add(&mouth->vowel[i], resonance_remove(&mouth->neutral[i], sound));

    double noise = eve_random_between(&mouth->random, -1, 1), rise = noise - mouth->last_noise;
    mouth->last_noise = noise;
    return sound + resonance_add(&mouth->teeth, mouth->hiss * rise);
}
