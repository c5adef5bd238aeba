/* Each cycle is a pulse and one period of noise, through the minimum-phase filter of the STRAIGHT
 * envelope. That is averaged over the neighbours, so all the roughness is in the pulses' parts. */
#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"
#include "dsp/fft.h"
#include "dsp/random.h"
#include "vocoder/vocoder.h"
#include "xsx/tandem.h"

enum {
    ENVELOPES_KEPT = 128 /* more than twice the reach at the highest pitch */
};

#define WINDOW_PERIODS 2.5 /* the paper's */
/* The transform is laid out for a pitch no higher than this, so that narrow formants ring out. */
#define RINGING_HZ 100.0

typedef struct {
    const eve_pulse_train *pulses;
    const eve_recording *original;
    double rate_hz;
    eve_tandem *tandem;
    size_t n_fft, n_bins;
    float *envelopes; /* a ring, by pulse */
    size_t n_measured;
    eve_fft *fft;
    float *samples;
    eve_complex *filter, *bins;
    eve_random random;
} synthesis;

static float *
envelope_of(synthesis *s, size_t i)
{
    for (; s->n_measured <= i; s->n_measured++) {
        const eve_pulse *pulse = &s->pulses->items[s->n_measured];
        eve_tandem_tune(s->tandem, pulse->f0_hz);
        eve_tandem_at(s->tandem, s->original, pulse->time_s);
        const float *straight = eve_tandem_straight(s->tandem);
        float *kept = s->envelopes + s->n_measured % ENVELOPES_KEPT * s->n_bins;
        for (size_t bin = 0; bin < s->n_bins; bin++)
            kept[bin] = straight[bin];
    }
    assert(i + ENVELOPES_KEPT >= s->n_measured);
    return s->envelopes + i % ENVELOPES_KEPT * s->n_bins;
}

/* Leaves the logarithm of the mean envelope's magnitude in `bins`. */
static void
average_envelope(synthesis *s, size_t i)
{
    size_t reach = eve_pulse_reach(s->pulses->items[i].f0_hz);
    float *sum = s->samples, total = 0;
    for (size_t bin = 0; bin < s->n_bins; bin++)
        sum[bin] = 0;
    for (size_t j = eve_pulse_first(i, reach); j < eve_pulse_end(s->pulses, i, reach); j++) {
        const float *envelope = envelope_of(s, j), weight = eve_pulse_weight(i, j, reach);
        for (size_t bin = 0; bin < s->n_bins; bin++)
            sum[bin] += weight * envelope[bin];
        total += weight;
    }
    for (size_t bin = 0; bin < s->n_bins; bin++)
        s->bins[bin] = (eve_complex){0.5f * logf(sum[bin] / total), 0};
}

/* The logarithm of the minimum-phase filter, by folding the cepstrum onto positive times. */
static void
design_filter(synthesis *s, size_t i)
{
    average_envelope(s, i);
    eve_fft_inverse(s->fft, s->bins, s->samples);
    for (size_t t = 0; t < s->n_fft; t++) {
        float copies = t == 0 || 2 * t == s->n_fft ? 1.0f : 2 * t < s->n_fft ? 2.0f : 0.0f;
        s->samples[t] *= copies / (float)s->n_fft;
    }
    eve_fft_forward(s->fft, s->samples, s->filter);
}

/* Leaves the spectrum of a period of noise, around frame `centre`, in `bins`. */
static void
draw_noise(synthesis *s, double centre, double period)
{
    for (size_t t = 0; t < s->n_fft; t++) {
        double share = eve_clamp(period / 2 + 0.5 - fabs((double)t - centre), 0, 1);
        s->samples[t] = share > 0 ? (float)(sqrt(share) * eve_random_normal(&s->random)) : 0;
    }
    eve_fft_forward(s->fft, s->samples, s->bins);
}

/* Above the analysis, its top third is used again. */
static eve_pulse_part
part_of(const eve_pulse *pulse, size_t harmonic)
{
    size_t n = pulse->n_parts;
    return pulse->parts[harmonic <= n ? harmonic - 1 : n - 1 - harmonic % (n / 3 + 1)];
}

static void
add_pulse(synthesis *s, size_t i, float *out)
{
    const eve_pulse *pulse = &s->pulses->items[i];
    double period = s->rate_hz / pulse->f0_hz, at = pulse->time_s * s->rate_hz;
    /* The bands' gains ring before the pulse too. */
    int64_t first = eve_floor(at) - (int64_t)s->n_fft / 4;
    double centre = at - (double)first;
    design_filter(s, i);
    draw_noise(s, centre, period);
    for (size_t bin = 0; bin < s->n_bins; bin++) {
        double cycles = (double)bin / (double)s->n_fft, harmonic = cycles * period;
        size_t nearest = (size_t)fmax(1, harmonic + 0.5);
        eve_pulse_part part = part_of(pulse, nearest);
        eve_complex delay =
            eve_complex_polar((float)sqrt(period), (float)(-EVE_TAU * fmod(cycles * centre, 1)));
        eve_complex source = eve_complex_times(part.gain, delay);
        source.re += part.noise * s->bins[bin].re;
        source.im += part.noise * s->bins[bin].im;
        /* A band's roughness is a share of its own harmonic, however strong the next one is. */
        size_t peak =
            eve_min_size((size_t)((double)(nearest * s->n_fft) / period + 0.5), s->n_bins - 1);
        float log_size =
            s->filter[bin].re + pulse->voicing * (s->filter[peak].re - s->filter[bin].re);
        /* A recording has no harmonic at 0 Hz. */
        float size = expf(log_size) * (float)eve_smoothstep(2 * harmonic) / (float)s->n_fft;
        s->bins[bin] = eve_complex_times(source, eve_complex_polar(size, s->filter[bin].im));
    }
    eve_fft_inverse(s->fft, s->bins, s->samples);
    for (size_t t = 0; t < s->n_fft; t++) {
        int64_t frame = first + (int64_t)t;
        if (frame >= 0 && (size_t)frame < s->original->n_frames)
            out[frame] += s->samples[t];
    }
}

static bool
allocate(synthesis *s)
{
    double lowest_hz = RINGING_HZ;
    for (size_t i = 0; i < s->pulses->n; i++)
        lowest_hz = s->pulses->items[i].f0_hz < lowest_hz ? s->pulses->items[i].f0_hz : lowest_hz;
    s->tandem = eve_tandem_new(lowest_hz, WINDOW_PERIODS, s->rate_hz / 2, s->rate_hz);
    if (!s->tandem)
        return false;
    s->n_bins = eve_tandem_bins(s->tandem);
    s->n_fft = 2 * (s->n_bins - 1);
    s->envelopes = calloc(s->n_bins, ENVELOPES_KEPT * sizeof *s->envelopes);
    s->fft = eve_fft_new(s->n_fft);
    s->samples = eve_calloc_aligned(s->n_fft, sizeof *s->samples);
    s->filter = eve_calloc_aligned(s->n_bins, sizeof *s->filter);
    s->bins = eve_calloc_aligned(s->n_bins, sizeof *s->bins);
    return s->envelopes && s->fft && s->samples && s->filter && s->bins;
}

bool
eve_pulse_train_play(const eve_pulse_train *pulses, const eve_recording *original, double rate_hz,
                     float *out)
{
    synthesis s = {.pulses = pulses,
                   .original = original,
                   .rate_hz = rate_hz,
                   .random = eve_random_seeded(EVE_DEFAULT_SEED)};
    bool ok = allocate(&s);
    for (size_t i = 0; ok && i < pulses->n; i++)
        add_pulse(&s, i, out);
    eve_tandem_free(s.tandem);
    free(s.envelopes);
    eve_fft_free(s.fft);
    free(s.samples);
    free(s.filter);
    free(s.bins);
    return ok;
}
