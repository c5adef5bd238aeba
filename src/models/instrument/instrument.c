/* Scat: a voice plays an instrument's samples (Janer and Loscos 2005).
 *
 * This file keeps time. It passes the voice's hops to the onset detector, what that hears to the
 * player, and the player's harmonics to a wavetable, four times for each cycle of the instrument.
 */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/series.h"
#include "dsp/wavetable.h"
#include "models/instrument/player.h"
#include "voice/harmonics.h"

/* Notes outside this range move in by octaves. */
#define LOWEST_HZ 25.0
#define TOP_HZ 11000.0
#define LONGEST_HOP_S 0.0034
#define LIVE_RUN_IN_HOPS 12 /* two of the longest periods */
#define VOICE_SHAPE_S 0.012 /* a time constant */

typedef struct {
    const eve_input *input;
    eve_cycle_kit *kit;
    eve_wavetable *synthesiser;
    eve_harmonics *analyser;
    eve_complex *bins;
    float *sound; /* the current quarter of a cycle */
    double top_hz;

    eve_quality_meter *meter;
    eve_onsets onsets;
    int64_t next_hop; /* for the detector to take */
    eve_player player;
    double voice_hz;
    float voice_amplitudes[EVE_MAX_BANDS + 1];

    const eve_cycle_size *size;
    int64_t mark;
    double mark_frame, f0_hz;
    int64_t first_frame, end_frame;
    float from_weights[EVE_MAX_CHANNELS], to_weights[EVE_MAX_CHANNELS]; /* across this hop */
} instrument;

static const eve_moment *
hear_hop(instrument *m)
{
    const eve_input *input = m->input;
    int64_t frame = m->next_hop++ * (int64_t)input->hop_frames;
    memset(m->sound, 0, input->hop_frames * sizeof *m->sound);
    for (size_t c = 0; c < input->n_channels; c++) {
        const float *voice = eve_ring_at(&input->voice[c], frame);
        for (size_t i = 0; i < input->hop_frames; i++)
            m->sound[i] += input->weights[c] * voice[i];
    }
    const eve_control *control = eve_input_control(input, (double)frame);
    float f0_hz = control->voicing > 0 ? control->f0_hz : 0;
    return eve_onsets_step(&m->onsets, m->sound, eve_quality_meter_step(m->meter, m->sound, f0_hz));
}

/* The tracker's pitch is the finer, unless it is on a rough voice's macro period. */
static double
sung_hz(const instrument *m, double frame)
{
    double tracked_hz = eve_input_f0_hz(m->input, frame), heard_hz = m->onsets.moment.voice.f0_hz;
    return heard_hz > 1.5 * tracked_hz ? heard_hz : tracked_hz;
}

/* The amplitudes of the voice's harmonics, from its strongest channel. */
static void
measure_voice(instrument *m, double frame, float share)
{
    const eve_input *input = m->input;
    size_t strongest = 0;
    for (size_t c = 1; c < input->n_channels; c++)
        if (fabsf(input->weights[c]) > fabsf(input->weights[strongest]))
            strongest = c;
    m->voice_hz = fmin(sung_hz(m, frame), EVE_MAX_F0_HZ);
    double period = input->rate_hz / m->voice_hz;
    if (input->live)
        frame -= period + EVE_SINC_REACH;
    eve_harmonics_around(m->analyser, m->kit, &input->voice[strongest], frame, period, m->bins);
    size_t n = (size_t)(m->top_hz / m->voice_hz);
    for (size_t h = 0; h < EVE_MAX_BANDS; h++) {
        float now = h < n ? sqrtf(eve_complex_power(m->bins[h + 1])) : 0;
        m->voice_amplitudes[h] += share * (now + 1e-12f - m->voice_amplitudes[h]);
    }
}

static void
listen_until(instrument *m, double frame)
{
    double hop_frames = (double)m->input->hop_frames, hop_s = hop_frames / m->input->rate_hz;
    for (double at; (at = (double)(m->next_hop - m->onsets.delay_hops) * hop_frames) <= frame;) {
        const eve_control *control = eve_input_control(m->input, at);
        const eve_moment *moment = hear_hop(m);
        eve_player_hear(&m->player, moment, control, hop_s, eve_mark_quarter(m->mark + 1));
        if (control->params[EVE_INSTRUMENT_TIMBRE] < 1 && moment->articulation != EVE_REST)
            measure_voice(m, at, (float)(hop_s / VOICE_SHAPE_S));
    }
}

/* The voice's spectral envelope at the instrument's harmonics. */
static void
read_voice_shape(const instrument *m, size_t n, float *shape)
{
    float power = 1e-30f;
    for (size_t h = 0; h < n; h++) {
        shape[h] = (float)eve_series_at(m->voice_amplitudes, EVE_COUNT(m->voice_amplitudes),
                                        (double)(h + 1) * m->f0_hz / m->voice_hz - 1);
        power += shape[h] * shape[h];
    }
    for (size_t h = 0; h < n; h++)
        shape[h] /= sqrtf(power);
}

static void
push_mark(instrument *m, const eve_control *control)
{
    m->size = eve_cycle_size_for(m->kit, m->size, m->input->rate_hz / m->f0_hz);
    float voice_shape[EVE_MAX_BANDS];
    eve_note_wish wish = {.f0_hz = m->f0_hz,
                          .step_s = 1 / (EVE_MARKS_PER_CYCLE * m->f0_hz),
                          .n_harmonics = (size_t)(m->top_hz / m->f0_hz),
                          .formants = control->params[EVE_INSTRUMENT_FORMANTS],
                          .timbre = control->params[EVE_INSTRUMENT_TIMBRE],
                          .voice_shape = voice_shape};
    if (wish.timbre < 1)
        read_voice_shape(m, wish.n_harmonics, voice_shape);
    eve_player_play(&m->player, wish, eve_wavetable_harmonics(m->synthesiser));
    eve_wavetable_push(m->synthesiser, m->size, wish.n_harmonics);
}

static void
play_next_quarter(instrument *m)
{
    double from = m->mark_frame, rate_hz = m->input->rate_hz;
    double step_s = 1 / (EVE_MARKS_PER_CYCLE * m->f0_hz), middle = from + step_s * rate_hz / 2;
    /* Live, each hop is heard as soon as all of it has arrived. */
    double arrived = from + (double)m->input->lookahead_frames - (double)m->input->hop_frames;
    listen_until(m, m->input->live ? arrived : middle);
    m->f0_hz = eve_player_pitch_hz(&m->player, sung_hz(m, middle), step_s);
    while (m->f0_hz < LOWEST_HZ)
        m->f0_hz *= 2;
    while (m->f0_hz > m->top_hz)
        m->f0_hz /= 2;
    m->mark_frame += rate_hz / (EVE_MARKS_PER_CYCLE * m->f0_hz);
    push_mark(m, eve_input_control(m->input, middle));
    eve_wavetable_play(m->synthesiser, m->mark++, from, m->mark_frame, m->sound);
    m->first_frame = m->end_frame;
    m->end_frame = (int64_t)ceil(m->mark_frame);
}

static void
start(void *state, int64_t frame)
{
    instrument *m = state;
    const eve_input *input = m->input;
    int64_t hop = frame / (int64_t)input->hop_frames;
    eve_onsets_reset(&m->onsets, input->rate_hz, input->live);
    eve_quality_meter_reset(m->meter);
    m->next_hop = hop - (input->live ? LIVE_RUN_IN_HOPS : (int64_t)(EVE_HISTORY_S / LONGEST_HOP_S));
    while (m->next_hop < hop + m->onsets.delay_hops)
        hear_hop(m);
    eve_player_stop(&m->player);
    memset(m->voice_amplitudes, 0, sizeof m->voice_amplitudes);
    memcpy(m->to_weights, input->weights, sizeof m->to_weights);
    m->f0_hz = m->voice_hz = eve_input_f0_hz(input, (double)frame);
    m->size = NULL;
    m->mark = 0;
    m->mark_frame = (double)frame;
    m->end_frame = frame;
    push_mark(m, eve_input_control(input, (double)frame));
}

static float
unvoiced_gain(const eve_input *input, int64_t frame)
{
    const eve_control *control = eve_input_control(input, (double)frame);
    return (1 - control->voicing) * (1 - control->params[EVE_INSTRUMENT_MUTE_UNVOICED]);
}

/* Put the instrument where the voice is, and add what is let through of the voice. */
static void
mix(const instrument *m, int64_t frame, size_t n, float *const *wet, size_t done)
{
    const eve_input *input = m->input;
    int64_t hop_frames = (int64_t)input->hop_frames, offset = frame % hop_frames;
    float from = unvoiced_gain(input, frame), to = unvoiced_gain(input, frame + hop_frames);
    const float *sound = m->sound + (frame - m->first_frame);
    for (size_t c = 0; c < input->n_channels; c++) {
        const float *voice = eve_ring_at(&input->voice[c], frame);
        for (int i = 0; i < (int)n; i++) {
            float along = (float)((int)offset + i) / (float)hop_frames;
            float weight = m->from_weights[c] + along * (m->to_weights[c] - m->from_weights[c]);
            wet[c][done + (size_t)i] = weight * sound[i] + (from + along * (to - from)) * voice[i];
        }
    }
}

static void
render(void *state, int64_t frame, size_t n_frames, float *const *wet)
{
    instrument *m = state;
    if (frame % (int64_t)m->input->hop_frames == 0) {
        memcpy(m->from_weights, m->to_weights, sizeof m->to_weights);
        memcpy(m->to_weights, m->input->weights, sizeof m->to_weights);
    }
    for (size_t done = 0; done < n_frames;) {
        int64_t now = frame + (int64_t)done;
        while (now == m->end_frame)
            play_next_quarter(m);
        size_t n = eve_min_size(n_frames - done, (size_t)(m->end_frame - now));
        mix(m, now, n, wet, done);
        done += n;
    }
}

static void
destroy(void *state)
{
    instrument *m = state;
    eve_wavetable_free(m->synthesiser);
    eve_harmonics_free(m->analyser);
    eve_cycle_kit_free(m->kit);
    eve_quality_meter_free(m->meter);
    free(m->bins);
    free(m->sound);
    free(m);
}

static void *
create(const eve_input *input, const void *preset)
{
    (void)preset;
    instrument *m = calloc(1, sizeof *m);
    if (!m)
        return NULL;
    m->input = input;
    m->top_hz = fmin(TOP_HZ, 0.44 * input->rate_hz);
    m->kit = eve_cycle_kit_new(fmin(input->rate_hz / LOWEST_HZ, 4096));
    m->meter = eve_quality_meter_new(input->rate_hz);
    if (m->kit) {
        m->synthesiser = eve_wavetable_new(m->kit);
        m->analyser = eve_harmonics_new(m->kit);
        m->bins = eve_calloc_aligned(m->kit->most_points, sizeof *m->bins);
        m->sound = eve_calloc_aligned(m->kit->most_points, sizeof *m->sound);
    }
    if (m->meter && m->synthesiser && m->analyser && m->bins && m->sound)
        return m;
    destroy(m);
    return NULL;
}

static void
reset(void *state, uint64_t seed)
{
    ((instrument *)state)->player.random = eve_random_seeded(seed);
}

static bool
uses_style(const void *state, const eve_style *style)
{
    return eve_player_uses_style(&((const instrument *)state)->player, style);
}

const eve_model eve_model_instrument = {
    .info = {.name = "instrument",
             .summary = "plays a trumpet, a bass or any sampled instrument in place of the voice",
             .takes_style = true,
             .default_style = "trumpet",
             .runs_live = true},
    .params = eve_instrument_params,
    .n_params = EVE_INSTRUMENT_PARAMS,
    .lookahead_s = (EVE_ONSETS_DELAY_HOPS + 2) * LONGEST_HOP_S + 1 / (8 * LOWEST_HZ),
    .replaces_voice = true,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .start = start,
    .render = render,
    .uses_style = uses_style,
};
