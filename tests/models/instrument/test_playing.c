/* The model "instrument", with the installed trumpet and bass and with marked samples. */
#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "audiofile/audio.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "notes/meters.h"
#include "notes/scat.h"
#include "support/streams.h"

#define RATE 44100.0
#define LIVE_LATENCY_S 0.006
#define PHRASE(notes) (&(scat_phrase){notes, EVE_COUNT(notes)})

typedef struct {
    eve_style *style;
    double ratio; /* of its pitch to the voice's */
    track tune;   /* SCAT_TUNE played on it */
} instrument;

static track sung_tune;
static instrument both[] = {{.ratio = 1}, {.ratio = 0.5}};
static instrument *const trumpet = both, *const bass = both + 1;

typedef struct {
    const char *name;
    double value;
} setting;

static track
sing(const scat_phrase *phrase)
{
    return (track){scat_sing(phrase, RATE), scat_frames(phrase, RATE), RATE};
}

/* settings may be NULL, and ends with a NULL name. */
static track
play_as(unsigned flags, const track *voice, const eve_style *style, const setting *settings)
{
    eve_stream *stream = test_stream("instrument", voice->rate_hz, 1, flags, style);
    for (; settings && settings->name; settings++)
        assert_ok(eve_stream_set_param(stream, settings->name, settings->value, NULL));
    track out = *voice;
    out.samples = test_process(stream, voice->samples, voice->n_frames, 1, 0);
    eve_stream_free(stream);
    return out;
}

static track
play(const track *voice, const eve_style *style, const setting *settings)
{
    return play_as(0, voice, style, settings);
}

static track
play_phrase(const scat_phrase *phrase, const eve_style *style, const setting *settings)
{
    track voice = sing(phrase), out = play(&voice, style, settings);
    free(voice.samples);
    return out;
}

/* ---- The installed instruments --------------------------------------------------------------- */

static void
the_pitch_is_the_voices(void **state)
{
    (void)state;
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        double worst = 0;
        for (size_t i = 0; i < SCAT_TUNE.n_notes; i++) {
            const scat_note *note = &SCAT_TUNE.notes[i];
            for (int ms = 70; ms < 1000 * (note->end_s - note->start_s) - 40; ms += 20) {
                double at_s = note->start_s + ms / 1000.0;
                double hz = both[k].ratio * scat_hz_at(&SCAT_TUNE, at_s);
                worst = fmax(worst, fabs(meter_cents(&both[k].tune, at_s, hz)));
            }
        }
        print_message("pitch within %.1f cents\n", worst);
        assert_between(worst, 0, 10);
    }
}

/* Whether the output is nearer to a note than to what came before it. */
static bool
has_begun(const instrument *played, const scat_note *note, double time_s)
{
    const track *t = &played->tune;
    if (note->syllable == SCAT_SLUR) {
        double half_way_hz =
            played->ratio * scat_hz(note->key + eve_clamp((note[-1].key - note->key) / 2, -2, 2));
        double cents = meter_cents(t, time_s, half_way_hz);
        return isfinite(cents) && (cents > 0) == (note->key > note[-1].key);
    }
    double half_s = 0.5 / (played->ratio * scat_hz(note->key));
    return meter_level_db(t, time_s - half_s, time_s + half_s) > note->level_db - 6;
}

static void
notes_begin_with_the_voices(void **state)
{
    (void)state;
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        int worst_ms = 0;
        for (size_t i = 0; i < SCAT_TUNE.n_notes; i++) {
            const scat_note *note = &SCAT_TUNE.notes[i];
            if (note->syllable == SCAT_DAH && both + k == bass)
                continue; /* a string rings through the dip; the marked samples show these */
            int ms = -31;
            while (ms < 100 && !has_begun(both + k, note, note->start_s + ms / 1000.0))
                ms++;
            worst_ms = abs(ms) > worst_ms ? abs(ms) : worst_ms;
        }
        print_message("onsets within %d ms\n", worst_ms);
        assert_in_range(worst_ms, 0, 30);
    }
}

/* From the voice's onset to the instrument's, the stream's latency included. */
static void
live_notes_are_on_time_and_in_tune(void **state)
{
    (void)state;
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        eve_stream *stream = test_stream("instrument", RATE, 1, EVE_STREAM_LIVE, both[k].style);
        instrument live = {.ratio = both[k].ratio, .tune = sing(&SCAT_TUNE)};
        eve_stream_process(stream, live.tune.samples, live.tune.samples, live.tune.n_frames);
        int worst_ms = 0;
        for (const scat_note *note = SCAT_TUNE.notes; note < SCAT_TUNE.notes + SCAT_TUNE.n_notes;
             note++) {
            int ms = 0;
            while (note->syllable != SCAT_SLUR && ms < 100 &&
                   !has_begun(&live, note, note->start_s + ms / 1000.0))
                ms++;
            worst_ms = ms > worst_ms ? ms : worst_ms;
            if (note->vibrato_cents == 0)
                assert_near(
                    meter_cents(&live.tune, note->start_s + 0.1, live.ratio * scat_hz(note->key)),
                    0, 15);
        }
        print_message("live onsets within %d ms, clicks at %.0f dB\n", worst_ms,
                      meter_click_db(&live.tune));
        assert_in_range(worst_ms, 0, 40);
        assert_between(meter_click_db(&live.tune), -200, -55);
        eve_stream_free(stream);
        free(live.tune.samples);
    }
}

static void
the_level_is_the_voices(void **state)
{
    (void)state;
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        double worst_db = 0;
        for (size_t i = 0; i < SCAT_TUNE.n_notes; i++) {
            const scat_note *note = &SCAT_TUNE.notes[i];
            for (int tenth = 1; note->start_s + 0.1 * tenth + 0.12 < note->end_s; tenth++) {
                double from_s = note->start_s + 0.1 * tenth, to_s = from_s + 0.1;
                worst_db = fmax(worst_db, fabs(meter_level_db(&both[k].tune, from_s, to_s) -
                                               meter_level_db(&sung_tune, from_s, to_s)));
            }
        }
        double click_db = meter_click_db(&both[k].tune);
        print_message("level within %.1f dB, clicks at %.0f dB\n", worst_db, click_db);
        assert_between(worst_db, 0, both + k == bass ? 2.5 : 1);
        assert_between(click_db, -200, -55);
    }
}

/* The share of the power in the harmonics of a steady f0_hz that lie in a band. */
static double
band_db(const track *t, double from_s, double to_s, double f0_hz, double low_hz, double high_hz)
{
    double power = 0;
    for (int k = (int)ceil(low_hz / f0_hz); k * f0_hz < high_hz; k++)
        power += pow(10, meter_partial_db(t, from_s, to_s, k * f0_hz) / 10);
    return eve_power_to_db(power) - meter_level_db(t, from_s, to_s);
}

static void
the_trumpet_brightens_in_a_swell(void **state)
{
    (void)state;
    static const scat_note swell[] = {{SCAT_AH, 0.1, 2.1, 57, -40, 28, 0}};
    track out = play_phrase(PHRASE(swell), trumpet->style, NULL);
    double soft_db = band_db(&out, 0.3, 0.5, 220, 3000, 6000);
    double medium_db = band_db(&out, 1.1, 1.3, 220, 3000, 6000);
    assert_between(medium_db - soft_db, 3, 20);
    assert_between(band_db(&out, 1.8, 2, 220, 3000, 6000) - medium_db, 3, 20);
    free(out.samples);
}

static void
the_bass_is_slapped_holds_and_is_released(void **state)
{
    (void)state;
    static const scat_note notes[] = {{SCAT_AH, 0.1, 0.6, 57, -20, 0, 0},
                                      {SCAT_TAH, 1, 5, 57, -20, 0, 0}};
    track out = play_phrase(PHRASE(notes), bass->style, NULL);
    assert_between(band_db(&out, 0.98, 1.08, 110, 2000, 4000) -
                       band_db(&out, 0.08, 0.18, 110, 2000, 4000),
                   15, 90);
    for (int tenth = 13; tenth < 49; tenth++)
        assert_near(meter_level_db(&out, tenth / 10.0, tenth / 10.0 + 0.1), -20, 1);
    assert_between(meter_level_db(&out, 5.03, 5.06), -45, -21);
    assert_between(meter_level_db(&out, 5.25, 5.45), -400, -90);
    free(out.samples);
}

/* ---- Parameters ------------------------------------------------------------------------------ */

static void
octaves_keys_and_chords(void **state)
{
    (void)state;
    static const scat_note notes[] = {{SCAT_AH, 0.1, 0.5, 61.3, -20, 0, 40},
                                      {SCAT_SLUR, 0.5, 0.9, 65.7, -20, 0, 0}};
    static const struct {
        setting settings[4];
        double keys[2];
    } cases[] = {{{{"scale", 1}}, {61, 66}},                              /* chromatic */
                 {{{"scale", 2}}, {62, 65}},                              /* C major */
                 {{{"scale", 2}, {"key", 2}, {"octave", 1}}, {73, 78}},   /* D major */
                 {{{"scale", 7}, {"key", 9}, {"octave", -1}}, {48, 52}}}; /* the chord of A minor */
    track voice = sing(PHRASE(notes));
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        track out = play(&voice, trumpet->style, cases[i].settings);
        for (size_t k = 0; k < 2; k++)
            for (int ms = 70; ms < 370; ms += 30)
                assert_near(
                    meter_cents(&out, notes[k].start_s + ms / 1000.0, scat_hz(cases[i].keys[k])), 0,
                    10);
        free(out.samples);
    }
    free(voice.samples);
}

static void
timbre_slides_from_the_voice_to_the_instrument(void **state)
{
    (void)state;
    static const scat_note note[] = {{SCAT_AH, 0.1, 0.7, 57, -20, 0, 0}};
    track voice = sing(PHRASE(note)), out[3];
    for (size_t i = 0; i < 3; i++) {
        out[i] = play(&voice, trumpet->style, (setting[]){{"timbre", 0.5 * (double)i}, {0}});
        assert_near(meter_level_db(&out[i], 0.3, 0.6), -20, 0.5);
    }
    for (int k = 1; k <= 12; k++) {
        double db[3];
        for (size_t i = 0; i < 3; i++)
            db[i] = meter_partial_db(&out[i], 0.3, 0.6, 220 * k);
        assert_near(db[0], meter_partial_db(&voice, 0.3, 0.6, 220 * k), 1);
        assert_near(db[1], 20 * log10((eve_db_to_gain(db[0]) + eve_db_to_gain(db[2])) / 2), 1.5);
    }
    for (size_t i = 0; i < 3; i++)
        free(out[i].samples);
    free(voice.samples);
}

static void
consonants_are_muted_or_let_through(void **state)
{
    (void)state;
    track out = play(&sung_tune, trumpet->style, (setting[]){{"mute_unvoiced", 0}, {0}});
    double hiss_db = meter_level_db(&sung_tune, 0.755, 0.78);
    assert_near(meter_level_db(&out, 0.755, 0.78), hiss_db, 0.5);
    assert_between(meter_level_db(&trumpet->tune, 0.755, 0.78) - hiss_db, -400, -35);
    free(out.samples);
}

static void
the_instrument_can_change_in_mid_note(void **state)
{
    (void)state;
    static const scat_note note[] = {{SCAT_AH, 0.1, 1.6, 57, -20, 0, 0}};
    track t = sing(PHRASE(note));
    eve_stream *stream = test_stream("instrument", RATE, 1, 0, trumpet->style);
    size_t half = (size_t)(0.7 * RATE);
    double late_s = (double)eve_stream_latency(stream) / RATE;
    eve_stream_process(stream, t.samples, t.samples, half);
    eve_stream_set_style(stream, bass->style);
    assert_true(eve_stream_uses_style(stream, trumpet->style));
    eve_stream_process(stream, t.samples + half, t.samples + half, t.n_frames - half);
    assert_false(eve_stream_uses_style(stream, trumpet->style));
    assert_near(meter_cents(&t, late_s + 0.65, 220), 0, 10);
    assert_near(meter_cents(&t, late_s + 0.8, 110), 0, 10);
    assert_between(meter_click_db(&t), -200, -55);
    eve_stream_free(stream);
    free(t.samples);
}

static void
leaps_do_not_click(void **state)
{
    (void)state;
    static const scat_note note[] = {{SCAT_AH, 0.1, 1.6, 57, -16, 0, 0}};
    track t = sing(PHRASE(note));
    eve_stream *stream = test_stream("instrument", RATE, 1, 0, trumpet->style);
    for (size_t at = 0, i = 0, n = 4000; at < t.n_frames; at += n, i++) {
        assert_ok(eve_stream_set_param(stream, "octave", i % 4 == 1 ? 2 : 0, NULL));
        eve_stream_set_f0(stream, i % 4 == 3 ? 880 : 220);
        eve_stream_process(stream, t.samples + at, t.samples + at,
                           eve_min_size(n, t.n_frames - at));
    }
    assert_between(meter_click_db(&t), -200, -55);
    eve_stream_free(stream);
    free(t.samples);
}

/* ---- Marked samples --------------------------------------------------------------------------
 * Each has one formant, and a ping in its attack. Their frequencies tell which sample sounds, and
 * the pings when it is struck. */

typedef struct {
    double key, dynamics, attack;
    double formant_hz, ping_hz;
} marked;

static eve_builder *
build_marked(const marked *m)
{
    const double rate_hz = 22050, f0_hz = scat_hz(m->key);
    size_t n = (size_t)(0.5 * rate_hz);
    float *x = test_silence(n);
    for (int k = 1; k * f0_hz < 9000; k++) {
        double steady = (k == 1) + exp(-pow((k * f0_hz - m->formant_hz) / 400, 2));
        double ping = exp(-pow((k * f0_hz - m->ping_hz) / 700, 2));
        for (size_t i = 0; i < n && steady + ping > 1e-4; i++) {
            double time_s = (double)i / rate_hz;
            x[i] += (float)(0.1 * (steady + ping * eve_hann(fmin(time_s / 0.03, 1))) *
                            eve_smoothstep(time_s / 0.005) * eve_smoothstep((0.5 - time_s) / 0.05) *
                            sin(EVE_TAU * k * f0_hz * time_s + k * k));
        }
    }
    eve_builder *builder = NULL;
    assert_ok(eve_builder_new(&builder));
    assert_ok(eve_builder_set_instrument(builder, m->dynamics, m->attack, NAN, NAN, NULL));
    assert_ok(eve_builder_run(builder, x, n, rate_hz, NULL));
    free(x);
    return builder;
}

static eve_style *
marked_style(const marked *samples, size_t n)
{
    eve_builder *builders[4];
    const eve_exemplar *exemplars[4] = {NULL};
    for (size_t i = 0; i < n; i++) {
        builders[i] = build_marked(&samples[i]);
        exemplars[i] = eve_builder_result_at(builders[i], 0)->exemplar;
    }
    eve_style *style = NULL;
    assert_ok(eve_style_new(exemplars, n, &style));
    for (size_t i = 0; i < n; i++)
        eve_builder_free(builders[i]);
    return style;
}

/* Between 500 Hz below hz and 500 above, whatever the pitch. */
static double
around_db(const track *t, double time_s, double hz)
{
    double power = 0;
    for (int step = -5; step <= 5; step++)
        power += pow(10, meter_partial_db(t, time_s - 0.01, time_s + 0.01, hz + 100 * step) / 10);
    return eve_power_to_db(power) - fmax(-50, meter_level_db(t, time_s - 0.05, time_s + 0.05));
}

static void
check_strikes(const eve_style *style, const marked samples[2], bool plucked, unsigned flags)
{
    track out = play_as(flags, &sung_tune, style, (setting[]){{"playing", plucked ? 2 : 1}, {0}});
    const scat_note *next = SCAT_TUNE.notes, *end = next + SCAT_TUNE.n_notes;
    bool pinging = false;
    for (int ms = 100; ms < 1000 * end[-1].end_s + 300; ms += 4) {
        double soft_db = around_db(&out, ms / 1000.0, samples[0].ping_hz);
        double harsh_db = around_db(&out, ms / 1000.0, samples[1].ping_hz);
        bool was_pinging = pinging;
        pinging = fmax(soft_db, harsh_db) > (pinging ? -35 : -25);
        if (!pinging || was_pinging)
            continue;
        assert_true(next < end);
        assert_near(ms / 1000.0, next->start_s, flags ? 0.04 - LIVE_LATENCY_S : 0.03);
        assert_int_equal(harsh_db > soft_db, next->syllable == SCAT_TAH);
        do
            next++;
        while (next < end && (!plucked || flags) && next->syllable == SCAT_SLUR);
    }
    assert_ptr_equal(next, end);
    free(out.samples);
}

static void
each_note_is_struck_once_with_its_attack(void **state)
{
    (void)state;
    static const marked samples[] = {{57, 0.5, 0.1, 800, 4500}, {57, 0.5, 0.9, 800, 7500}};
    eve_style *style = marked_style(samples, 2);
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        check_strikes(style, samples, true, flags);
        check_strikes(style, samples, false, flags);
    }
    eve_style_free(style);
}

static void
the_nearest_sample_plays_with_its_formant_kept(void **state)
{
    (void)state;
    static const marked samples[] = {
        {52, 0.3, 0, 1500, 7500}, {64, 0.3, 0, 3000, 7500}, {64, 0.9, 0, 4500, 7500}};
    static const scat_note notes[] = {{SCAT_AH, 0.1, 0.6, 45, -38, 0, 0},
                                      {SCAT_SLUR, 0.6, 1.1, 56, -38, 0, 0},
                                      {SCAT_SLUR, 1.1, 1.6, 61, -38, 0, 0},
                                      {SCAT_DAH, 1.6, 2.1, 61, -15, 0, 0}};
    static const size_t wanted[] = {0, 0, 1, 2};
    eve_style *style = marked_style(samples, 3);
    track out = play_phrase(PHRASE(notes), style, (setting[]){{"vowel", 0}, {0}});
    for (size_t i = 0; i < EVE_COUNT(notes); i++)
        for (size_t k = 0; k < EVE_COUNT(samples); k++)
            assert_between(around_db(&out, notes[i].start_s + 0.35, samples[k].formant_hz),
                           k == wanted[i] ? -6 : -400, k == wanted[i] ? 3 : -30);
    free(out.samples);
    out = play_phrase(PHRASE(notes), style, (setting[]){{"vowel", 0}, {"formants", 0}, {0}});
    assert_between(around_db(&out, 0.45, 1500 * scat_hz(45) / scat_hz(52)), -6, 3);
    free(out.samples);
    eve_style_free(style);
}

/* ---- Real singing ---------------------------------------------------------------------------- */

static void
a_real_melody_comes_out_without_clicks(void **state)
{
    (void)state;
    const char *corpus = getenv("EVE_CORPUS");
    if (!corpus)
        skip();
    char path[4096];
    snprintf(path, sizeof path, "%s/clean/vocadito_10.wav", corpus);
    recording audio;
    assert_true(recording_load_mono(path, &audio, NULL));
    track voice = {audio.samples, audio.n_frames, audio.rate_hz};
    eve_curve *guide = NULL; /* only tells the meter where to look */
    assert_ok(eve_track_pitch(voice.samples, voice.n_frames, 1, voice.rate_hz, &guide, NULL));
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        track out = play(&voice, both[k].style, NULL);
        double n_sung = 0, n_right = 0;
        for (int ms = 100; ms < 9000; ms += 20) {
            double hz = eve_curve_value(guide, ms / 1000.0);
            double sung = hz > 0 ? meter_cents(&voice, ms / 1000.0, hz) : INFINITY;
            if (!isfinite(sung))
                continue;
            n_sung++;
            n_right += fabs(meter_cents(&out, ms / 1000.0, both[k].ratio * hz) - sung) < 50;
        }
        double click_db = meter_click_db(&out);
        print_message("%.0f of %.0f frames in tune, clicks at %.0f dB\n", n_right, n_sung,
                      click_db);
        assert_between(n_sung, 300, 450);
        assert_between(n_right / n_sung, 0.9, 1);
        assert_between(click_db, -200, -55);
        free(out.samples);
    }
    eve_curve_free(guide);
    free(voice.samples);
}

static int
set_up(void **state)
{
    (void)state;
    const char *build = getenv("top_builddir");
    char path[4096];
    snprintf(path, sizeof path, "%s/samples/exemplars.db", build ? build : ".");
    eve_db *db = NULL;
    assert_ok(eve_db_open(path, 0, &db, NULL));
    assert_ok(eve_db_load_style(db, "trumpet", &trumpet->style, NULL));
    assert_ok(eve_db_load_style(db, "bass", &bass->style, NULL));
    eve_db_close(db);
    sung_tune = sing(&SCAT_TUNE);
    trumpet->tune = play(&sung_tune, trumpet->style, NULL);
    bass->tune = play(&sung_tune, bass->style, NULL);
    return 0;
}

static int
tear_down(void **state)
{
    (void)state;
    for (size_t k = 0; k < EVE_COUNT(both); k++) {
        eve_style_free(both[k].style);
        free(both[k].tune.samples);
    }
    free(sung_tune.samples);
    return 0;
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pitch_is_the_voices),
        cmocka_unit_test(notes_begin_with_the_voices),
        cmocka_unit_test(live_notes_are_on_time_and_in_tune),
        cmocka_unit_test(the_level_is_the_voices),
        cmocka_unit_test(the_trumpet_brightens_in_a_swell),
        cmocka_unit_test(the_bass_is_slapped_holds_and_is_released),
        cmocka_unit_test(octaves_keys_and_chords),
        cmocka_unit_test(timbre_slides_from_the_voice_to_the_instrument),
        cmocka_unit_test(consonants_are_muted_or_let_through),
        cmocka_unit_test(the_instrument_can_change_in_mid_note),
        cmocka_unit_test(leaps_do_not_click),
        cmocka_unit_test(each_note_is_struck_once_with_its_attack),
        cmocka_unit_test(the_nearest_sample_plays_with_its_formant_kept),
        cmocka_unit_test(a_real_melody_comes_out_without_clicks),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
