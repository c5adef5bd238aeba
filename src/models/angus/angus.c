/* ANGUS, of Gentilucci, Ardaillon and Liuni (2018), section 3: the voice is multiplied by cosines
 * at f0 / 2, f0 / 3 and so on, and the side bands are high-passed and added to it (equation 4).
 *
 * Frequencies, depths and filters are decided once a hop. The rest is done sample by sample, on
 * four modulators at a time, and looks at nothing ahead. regime.c turns parameters into modulators,
 * fit.c finds them from a style, and lock.c keeps them in step with the voice. All of it runs on
 * the audio thread. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "models/angus/lock.h"
#include "models/angus/regime.h"

enum {
    GROUP = 4,
    N_GROUPS = (EVE_MOST_MODULATORS + GROUP - 1) / GROUP,
    PIECE_FRAMES = 64,
    LOCK_HOPS = 4 /* between looks at the pulses */
};

/* A filter at 0 Hz would hold its state for ever. */
static const double LOWEST_HIGHPASS_HZ = 2;
static const float DAMPING = 1.41421356f; /* Butterworth's */
static const double SILENT_DEPTH = 1e-4;
/* Time constants in a transition, which is then 98% done. */
static const double TRANSITION_TAUS = 4;
/* The time constant with which the first modulator follows clear pulses. */
static const double LOCK_S = 0.02;

typedef float lanes __attribute__((vector_size(GROUP * sizeof(float))));

typedef struct {
    eve_modulator_setting setting; /* gliding to the regime's */
    double phase;                  /* in cycles, at the next hop */
    double noise;
    double tuned_hz, tangent; /* of its filter, at the next hop */
} modulator;

/* The state of a second-order Butterworth high-pass in the trapezoidal state-variable form, which
 * stays quiet while it is retuned. */
typedef struct {
    lanes band, low;
} highpass;

typedef struct {
    lanes re, im, turn_re, turn_im;
    lanes depth, depth_step;
    lanes tangent, tangent_step; /* of the filters */
    highpass filters[EVE_MAX_CHANNELS];
} group;

/* What a group does at one frame, on every channel. */
typedef struct {
    lanes swing, tangent, scale;
} instant;

typedef struct {
    group groups[N_GROUPS];
    modulator modulators[EVE_MOST_MODULATORS];
    size_t n_sounding; /* those from here on are silent */
    double pull_hz;    /* on the first modulator */
    bool starting;
    eve_regime_source source;
    eve_random random;
    const eve_input *input;
} angus;

/* One that is not in the regime waits, silent, at the frequency of the last that is. So a new side
 * band splits off from its neighbour, and one that goes merges with it. */
static eve_modulator_setting
wanted_of(const eve_regime *regime, size_t i)
{
    eve_modulator_setting wanted = regime->modulators[eve_min_size(i, regime->n_modulators - 1)];
    if (i >= regime->n_modulators)
        wanted.depth = 0;
    return wanted;
}

static double
glide(double from, double to, double pace)
{
    return fabs(to - from) < SILENT_DEPTH ? to : from + pace * (to - from);
}

static void
glide_setting(eve_modulator_setting *setting, eve_modulator_setting wanted, double pace)
{
    setting->divisor = glide(setting->divisor, wanted.divisor, pace);
    setting->depth = glide(setting->depth, wanted.depth, pace);
    setting->highpass_hz = glide(setting->highpass_hz, wanted.highpass_hz, pace);
    setting->noise_amp = glide(setting->noise_amp, wanted.noise_amp, pace);
}

static void
tune_filter(angus *a, size_t i)
{
    modulator *m = &a->modulators[i];
    double rate_hz = a->input->rate_hz;
    double hz = eve_clamp(m->setting.highpass_hz, LOWEST_HIGHPASS_HZ, 0.45 * rate_hz);
    double before = m->tangent;
    if (hz != m->tuned_hz)
        m->tangent = tan(EVE_TAU / 2 * hz / rate_hz);
    m->tuned_hz = hz;
    before = before > 0 ? before : m->tangent;
    group *g = &a->groups[i / GROUP];
    g->tangent[i % GROUP] = (float)before;
    g->tangent_step[i % GROUP] = (float)((m->tangent - before) / (double)a->input->hop_frames);
}

/* The paper's noise runs at the audio rate. Only its mean over a hop moves the phase, so that mean
 * is what is drawn. */
static double
next_noise(angus *a, modulator *m, double hop_s, double pace)
{
    if (m->setting.noise_amp == 0)
        return m->noise = 0;
    double mean = eve_random_normal(&a->random) / sqrt(3 * EVE_ANGUS_NOISE_RATE_HZ * hop_s);
    m->noise += pace * (mean - m->noise);
    return m->setting.noise_amp * m->noise;
}

/* The phasor starts from the exact phase in every hop, so that rounding does not add up. */
static void
tune_phasor(angus *a, size_t i, double hz)
{
    modulator *m = &a->modulators[i];
    group *g = &a->groups[i / GROUP];
    double step = hz / a->input->rate_hz;
    eve_complex now = eve_complex_polar(1, (float)(EVE_TAU * m->phase));
    eve_complex turn = eve_complex_polar(1, (float)(EVE_TAU * step));
    g->re[i % GROUP] = now.re;
    g->im[i % GROUP] = now.im;
    g->turn_re[i % GROUP] = turn.re;
    g->turn_im[i % GROUP] = turn.im;
    m->phase += step * (double)a->input->hop_frames;
    m->phase -= floor(m->phase);
}

/* At f0 / 2 the side bands of neighbouring harmonics fall together, and cancel if the modulator is
 * near 0 at the pulses. Running free, it would fade in and out; so its extremes are drawn to them.
 */
static void
lock_to_pulses(angus *a, int64_t frame, double f0_hz)
{
    if (!a->starting && frame % (int64_t)(LOCK_HOPS * a->input->hop_frames) != 0)
        return;
    modulator *m = &a->modulators[0];
    eve_complex pulses = eve_lock_measure(a->input, frame, f0_hz);
    if (a->starting)
        m->phase = atan2f(pulses.im, pulses.re) / (2 * EVE_TAU);
    eve_complex ahead =
        eve_complex_against(pulses, eve_complex_polar(1, (float)(2 * EVE_TAU * m->phase)));
    a->pull_hz = ahead.im / (2 * EVE_TAU * LOCK_S);
}

/* Keeps a filter that has no input from running down into subnormal numbers. */
static void
flush_filters(angus *a)
{
    const float tiny = 1e-20f;
    for (size_t i = 0; i < N_GROUPS; i++) {
        for (size_t c = 0; c < a->input->n_channels; c++) {
            highpass *filter = &a->groups[i].filters[c];
            filter->band = filter->band + tiny - tiny;
            filter->low = filter->low + tiny - tiny;
        }
    }
}

static void
begin_hop(angus *a, int64_t frame)
{
    const eve_input *input = a->input;
    double hop = (double)input->hop_frames, hop_s = hop / input->rate_hz;
    eve_regime regime;
    eve_regime_next(&a->source, eve_input_control(input, (double)frame), hop_s, &a->random,
                    &regime);
    double f0_hz = eve_input_f0_hz(input, (double)frame + hop / 2);
    double pace = a->starting ? 1 : -expm1(-TRANSITION_TAUS * hop_s / regime.transition_s);
    double noise_pace = -expm1(-EVE_TAU * hop_s / (regime.noise_smooth_s + 1e-9));
    lock_to_pulses(a, frame, f0_hz);
    a->n_sounding = 0;
    for (size_t i = 0; i < EVE_MOST_MODULATORS; i++) {
        modulator *m = &a->modulators[i];
        group *g = &a->groups[i / GROUP];
        double depth = m->setting.depth;
        glide_setting(&m->setting, wanted_of(&regime, i), pace);
        depth = a->starting ? m->setting.depth : depth;
        g->depth[i % GROUP] = (float)depth;
        g->depth_step[i % GROUP] = (float)((m->setting.depth - depth) / hop);
        if (depth == 0 && m->setting.depth == 0) {
            /* Left to run beside the others of its group, it would drift out of range. */
            g->re[i % GROUP] = g->im[i % GROUP] = g->tangent_step[i % GROUP] = 0;
            continue;
        }
        a->n_sounding = i + 1;
        tune_filter(a, i);
        double hz = f0_hz * (1 + next_noise(a, m, hop_s, noise_pace)) / m->setting.divisor;
        tune_phasor(a, i, i == 0 ? hz + a->pull_hz : hz);
    }
    flush_filters(a);
    a->starting = false;
}

static void
oscillate(group *g, instant *restrict instants, size_t n)
{
    lanes re = g->re, im = g->im, depth = g->depth, tangent = g->tangent;
    for (size_t i = 0; i < n; i++) {
        instants[i] = (instant){depth * re, tangent, 1 / (1 + tangent * (tangent + DAMPING))};
        lanes turned = re * g->turn_re - im * g->turn_im;
        im = re * g->turn_im + im * g->turn_re;
        re = turned;
        depth += g->depth_step;
        tangent += g->tangent_step;
    }
    g->re = re;
    g->im = im;
    g->depth = depth;
    g->tangent = tangent;
}

static void
add_side_bands(highpass *filter, const instant *restrict instants, const float *restrict voice,
               float *restrict out, size_t n)
{
    highpass f = *filter;
    for (size_t i = 0; i < n; i++) {
        instant now = instants[i];
        lanes high = (now.swing * voice[i] - (now.tangent + DAMPING) * f.band - f.low) * now.scale;
        lanes rise = now.tangent * high, band = f.band + rise;
        f.band = band + rise;
        f.low += (now.tangent + now.tangent) * band;
        out[i] += (high[0] + high[2]) + (high[1] + high[3]);
    }
    *filter = f;
}

static void
render(void *state, int64_t frame, size_t n_frames, float *const *wet)
{
    angus *a = state;
    const eve_input *input = a->input;
    if (frame % (int64_t)input->hop_frames == 0)
        begin_hop(a, frame);
    for (size_t c = 0; c < input->n_channels; c++)
        memcpy(wet[c], eve_ring_at(&input->voice[c], frame), n_frames * sizeof *wet[c]);
    for (size_t i = 0; i * GROUP < a->n_sounding; i++) {
        for (size_t done = 0; done < n_frames; done += PIECE_FRAMES) {
            size_t n = eve_min_size(n_frames - done, PIECE_FRAMES);
            instant instants[PIECE_FRAMES];
            oscillate(&a->groups[i], instants, n);
            for (size_t c = 0; c < input->n_channels; c++)
                add_side_bands(&a->groups[i].filters[c], instants,
                               eve_ring_at(&input->voice[c], frame) + done, wet[c] + done, n);
        }
    }
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    angus *a = eve_calloc_aligned(1, sizeof *a);
    if (a)
        a->input = input;
    return a;
}

static void
reset(void *state, uint64_t seed)
{
    ((angus *)state)->random = eve_random_seeded(seed);
}

static void
start(void *state, int64_t frame)
{
    (void)frame;
    angus *a = state;
    *a = (angus){.starting = true, .random = a->random, .input = a->input};
    /* In phase, many modulators would add up to one spike. */
    for (size_t i = 0; i < EVE_MOST_MODULATORS; i++)
        a->modulators[i].phase = eve_random_between(&a->random, 0, 1);
}

const eve_model eve_model_angus = {
    .info = {.name = "angus",
             .summary =
                 "amplitude modulators, which a style sets if given; live, it has no latency",
             .takes_style = true,
             .runs_live = true},
    .params = eve_angus_params,
    .n_params = EVE_ANGUS_PARAMS,
    .create = create,
    .destroy = free,
    .reset = reset,
    .start = start,
    .render = render,
};
