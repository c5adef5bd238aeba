/* What the builder finds in recordings whose pitch, order, notes and flaws are known. */
#include <math.h>
#include <string.h>

#include "dsp/maths.h"
#include "support/check.h"
#include "support/failing_alloc.h"
#include "support/signals.h"

#define RATE_HZ 16000.0

enum {
    MAX_FRAMES = 8 * 16000
};

typedef struct {
    float audio[MAX_FRAMES];
    size_t n;
    eve_builder *builder;
    eve_error error;
} studio;

static int
set_up(void **state)
{
    studio *t = *state = calloc(1, sizeof *t);
    return !t || eve_builder_new(&t->builder) != EVE_OK;
}

static int
tear_down(void **state)
{
    studio *t = *state;
    eve_builder_free(t->builder);
    free(t);
    return 0;
}

/* Frees the samples. */
static void
append(studio *t, float *samples, size_t n)
{
    assert_true(t->n + n <= MAX_FRAMES);
    memcpy(t->audio + t->n, samples, n * sizeof *samples);
    t->n += n;
    free(samples);
}

static void
sing(studio *t, test_vowel vowel)
{
    vowel.rate_hz = RATE_HZ;
    append(t, test_vowel_render(&vowel), test_vowel_frames(&vowel));
}

static void
growl(studio *t, double length_s, double f0_hz, int order)
{
    sing(t, (test_vowel){.length_s = length_s,
                         .f0_hz = f0_hz,
                         .vibrato_cents = 25,
                         .order = order,
                         .depth = order == 2 ? 0.35 : 0.8});
}

static void
rest(studio *t, double length_s)
{
    size_t n = (size_t)(length_s * RATE_HZ);
    append(t, test_silence(n), n);
}

static void
add_noise(studio *t, double rms)
{
    float *noise = test_noise(t->n, rms, t->n);
    for (size_t i = 0; i < t->n; i++)
        t->audio[i] += noise[i];
    free(noise);
}

static eve_status
run(studio *t)
{
    return eve_builder_run(t->builder, t->audio, t->n, RATE_HZ, &t->error);
}

static const eve_built_info *
only_result(studio *t)
{
    assert_ok(run(t));
    assert_null(eve_builder_result_at(t->builder, 1));
    return eve_builder_result_at(t->builder, 0);
}

static const eve_character_info *
character_of(const eve_built_info *built)
{
    assert_non_null(built);
    return eve_exemplar_describe(built->exemplar)->character;
}

static void
assert_refused(studio *t, eve_status status, const char *reason)
{
    assert_int_equal(run(t), status);
    assert_non_null(strstr(t->error.message, reason));
    assert_null(eve_builder_result_at(t->builder, 0));
}

static void
finds_the_glottal_pitch_and_the_order(void **state)
{
    studio *t = *state;
    const double pitches_hz[] = {80, 120, 190, 290, 450, 700};
    for (size_t p = 0; p < sizeof pitches_hz / sizeof *pitches_hz; p++) {
        /* A slower modulation than this is close to a tremolo. */
        for (int order = 2; order <= 6 && pitches_hz[p] / order > 24; order++) {
            t->n = 0;
            growl(t, 0.9, pitches_hz[p], order);
            add_noise(t, 0.002);
            const eve_built_info *built = only_result(t);
            assert_near(test_cents(character_of(built)->f0_hz, pitches_hz[p]), 0, 10);
            assert_int_equal(character_of(built)->order, order);
            assert_near(test_cents(character_of(built)->macro_hz, pitches_hz[p] / order), 0, 10);
            assert_false(built->hardly_rough);
        }
    }
}

static void
a_drift_between_orders_is_not_their_multiple(void **state)
{
    studio *t = *state;
    growl(t, 1, 220, 3);
    sing(t, (test_vowel){.length_s = 0.6, .f0_hz = 220, .order = 2, .depth = 0.5});
    assert_ok(eve_builder_set_range(t->builder, 0, 1.6, NULL));
    assert_ok(eve_builder_set_f0(t->builder, 220, NULL));
    assert_int_equal(character_of(only_result(t))->order, 3);
}

/* A comb with wide teeth settles between each harmonic and its strong neighbour. */
static void
one_sided_sub_harmonics_do_not_pull_the_pitch(void **state)
{
    studio *t = *state;
    t->n = (size_t)RATE_HZ;
    for (size_t i = 0; i < t->n; i++) {
        double phase = EVE_TAU * 300 * (double)i / RATE_HZ;
        for (int k = 1; k <= 10; k++)
            t->audio[i] += (float)(0.05 * (sin(k * phase + k * k) + 0.9 * sin((k + 0.2) * phase)));
    }
    add_noise(t, 0.01);
    assert_ok(eve_builder_set_f0(t->builder, 320, NULL));
    assert_near(test_cents(character_of(only_result(t))->f0_hz, 300), 0, 5);
}

static void
a_clean_voice_is_kept_and_called_hardly_rough(void **state)
{
    studio *t = *state;
    for (int i = 0; i < 4; i++) {
        double f0_hz = 130 * pow(1.9, i);
        t->n = 0;
        /* Many a clean voice has a trace of period doubling. */
        sing(t,
             (test_vowel){
                 .length_s = 0.8, .f0_hz = f0_hz, .vibrato_cents = 50, .order = 2, .depth = 0.05});
        const eve_built_info *built = only_result(t);
        assert_near(test_cents(character_of(built)->f0_hz, f0_hz), 0, 10);
        assert_int_equal(character_of(built)->order, 0);
        assert_true(built->hardly_rough);
    }
}

static void
breath_alone_is_hardly_rough(void **state)
{
    studio *t = *state;
    growl(t, 1, 300, 0);
    float *hiss = test_noise(t->n + 1, 0.04, 3);
    for (size_t i = 0; i < t->n; i++)
        t->audio[i] += hiss[i + 1] - hiss[i];
    free(hiss);
    const eve_built_info *built = only_result(t);
    assert_between(character_of(built)->roughness_db[2], -9, 0);
    assert_true(built->hardly_rough);
}

static void
noise_through_a_formant_is_pitchless(void **state)
{
    studio *t = *state;
    for (size_t i = 1; i <= 4; i++) {
        t->n = 0;
        append(t, test_noise(4000 * (i + 1), 0.003, i), 4000 * (i + 1));
        double feedback = 2 * 0.97 * cos(EVE_TAU * 300 * (double)i / RATE_HZ);
        for (size_t j = 2; j < t->n; j++)
            t->audio[j] += (float)(feedback * t->audio[j - 1] - 0.97 * 0.97 * t->audio[j - 2]);
        const eve_built_info *built = only_result(t);
        assert_true(character_of(built)->f0_hz == 0);
        assert_int_equal(eve_exemplar_describe(built->exemplar)->n_f0, 0);
        assert_near(character_of(built)->roughness_db[1], -1, 0.5);
    }
}

/* As the pulses between weaken, the pitch drops an octave, with a warning on both sides. */
static void
an_ambiguous_octave_is_named_and_can_be_picked(void **state)
{
    studio *t = *state;
    size_t n_upper = 0, n_lower = 0;
    for (int i = 0; i < 8; i++) {
        t->n = 0;
        sing(t, (test_vowel){.length_s = 0.5, .f0_hz = 260, .order = 2, .depth = 0.4 + 0.1 * i});
        const eve_built_info *built = only_result(t);
        bool upper = character_of(built)->f0_hz > 200;
        assert_near(character_of(built)->f0_hz, upper ? 260 : 130, 2);
        if (!upper || built->other_f0_hz >= 0)
            assert_near(built->other_f0_hz, upper ? 130 : 260, 2);
        n_upper += upper && built->other_f0_hz > 0;
        n_lower += !upper;
    }
    assert_true(n_upper > 0 && n_lower > 0);
    assert_ok(eve_builder_set_f0(t->builder, 250, NULL));
    assert_near(character_of(only_result(t))->f0_hz, 260, 1);
    assert_int_equal(character_of(only_result(t))->order, 2);
    assert_true(only_result(t)->other_f0_hz < 0);
}

/* A depth d puts d * d / (2 + d * d) of the power between the harmonics. */
static void
the_character_follows_the_modulation(void **state)
{
    studio *t = *state;
    sing(t, (test_vowel){
                .length_s = 1, .f0_hz = 200, .order = 4, .depth = 0.4, .rough_from_hz = 1950});
    const double *roughness_db = character_of(only_result(t))->roughness_db;
    assert_between(fmax(roughness_db[0], roughness_db[1]), -200, -35);
    assert_near(roughness_db[2], eve_power_to_db(0.08 / 1.08), 0.5);
    assert_near(roughness_db[3], eve_power_to_db(0.08 / 1.08), 0.5);
}

static void
jitter_and_shimmer_are_those_of_the_pulses(void **state)
{
    studio *t = *state;
    /* Periods of 79 and 81 samples, and amplitudes of 0.95 and 1.05. */
    t->n = (size_t)RATE_HZ;
    for (size_t cycle = 0; cycle < 199; cycle++) {
        for (size_t i = 0; i < 60; i++)
            t->audio[80 * cycle + cycle % 2 + i] =
                (float)((cycle % 2 ? 0.095 : 0.105) * exp(-0.1 * (double)i) * sin(0.3 * (double)i));
    }
    const eve_character_info *character = character_of(only_result(t));
    assert_near(character->f0_hz, 200, 0.5);
    assert_near(character->jitter, 2.0 / 80, 0.003);
    assert_near(character->shimmer, 0.1, 0.01);
}

static void
takes_the_rough_part_of_a_recording(void **state)
{
    studio *t = *state;
    rest(t, 1);
    growl(t, 2, 220, 0);
    growl(t, 1.2, 220, 3);
    growl(t, 1.5, 220, 0);
    rest(t, 1);
    add_noise(t, 0.001);
    const eve_built_info *built = only_result(t);
    assert_near(built->start_s, 3, 0.1);
    assert_near(built->end_s, 4.2, 0.1);
    const eve_exemplar_info *info = eve_exemplar_describe(built->exemplar);
    assert_near(built->start_s + info->loop_start_s, 3.1, 0.15);
    assert_near(built->start_s + info->loop_end_s, 4.1, 0.15);
    assert_memory_equal(eve_exemplar_audio(built->exemplar),
                        t->audio + lround(built->start_s * RATE_HZ),
                        info->n_frames * sizeof(float));
}

static void
splits_an_arpeggio_with_or_without_rests(void **state)
{
    studio *t = *state;
    const double pitches_hz[] = {147, 185, 196, 392, 294};
    const int orders[] = {2, 3, 3, 5, 4};
    eve_builder_set_split(t->builder, true);
    for (int rests = 0; rests <= 1; rests++) {
        t->n = 0;
        for (size_t i = 0; i < 5; i++) {
            growl(t, 0.7, pitches_hz[i], orders[i]);
            rest(t, 0.2 * rests);
        }
        assert_ok(run(t));
        for (size_t i = 0; i < 5; i++) {
            const eve_built_info *built = eve_builder_result_at(t->builder, i);
            assert_near(test_cents(character_of(built)->f0_hz, pitches_hz[i]), 0, 15);
            assert_int_equal(character_of(built)->order, orders[i]);
            assert_near(built->start_s, (double)i * (0.7 + 0.2 * rests), 0.1);
            assert_near(built->end_s - built->start_s, 0.7, 0.12);
        }
        assert_null(eve_builder_result_at(t->builder, 5));
    }
}

static void
splits_notes_that_share_a_macro_rate(void **state)
{
    studio *t = *state;
    const int orders[] = {2, 4, 2, 3, 4};
    for (size_t i = 0; i < 5; i++)
        growl(t, 0.6, 75 * orders[i], orders[i]);
    eve_builder_set_split(t->builder, true);
    assert_ok(run(t));
    for (size_t i = 0; i < 5; i++)
        assert_near(character_of(eve_builder_result_at(t->builder, i))->f0_hz, 75 * orders[i], 3);
    assert_null(eve_builder_result_at(t->builder, 5));
}

static void
a_quiet_tail_is_not_the_rough_part(void **state)
{
    studio *t = *state;
    sing(t, (test_vowel){.length_s = 1.2, .f0_hz = 440, .order = 5, .depth = 0.4});
    append(t, test_noise(12000, 0.025, 1), 12000);
    const eve_built_info *built = only_result(t);
    assert_between(built->start_s, 0, 0.1);
    assert_near(built->end_s, 1.2, 0.1);
}

static void
follows_a_glide_with_vibrato(void **state)
{
    studio *t = *state;
    test_vowel vowel = {.length_s = 1.5,
                        .f0_hz = 340,
                        .glide_to_hz = 270,
                        .vibrato_cents = 40,
                        .order = 5,
                        .depth = 0.9};
    sing(t, vowel);
    const eve_built_info *built = only_result(t);
    const eve_exemplar_info *info = eve_exemplar_describe(built->exemplar);
    assert_between(built->end_s - built->start_s, 1.3, 1.5);
    for (size_t i = 15; i + 15 < info->n_f0; i++) {
        double sung_hz = test_vowel_f0_hz(&vowel, built->start_s + (double)i * info->f0_step_s);
        assert_near(test_cents(eve_exemplar_f0(built->exemplar)[i], sung_hz), 0, 8);
    }
}

static void
a_given_track_and_loop_are_kept(void **state)
{
    studio *t = *state;
    growl(t, 1, 200, 3);
    const float track_hz[] = {198, 0, 202};
    assert_ok(eve_builder_set_f0_track(t->builder, track_hz, 3, 0.5, NULL));
    assert_ok(eve_builder_set_loop(t->builder, 0.4, 0.7, NULL));
    const eve_exemplar *exemplar = only_result(t)->exemplar;
    const eve_exemplar_info *info = eve_exemplar_describe(exemplar);
    assert_int_equal(info->n_frames, t->n);
    assert_near(info->loop_start_s, 0.4, 1e-6);
    assert_near(info->loop_end_s, 0.7, 1e-6);
    assert_near(eve_exemplar_f0(exemplar)[0], 198, 0.01);
    assert_near(eve_exemplar_f0(exemplar)[info->n_f0 / 2], 200, 0.1);
    assert_near(eve_exemplar_f0(exemplar)[info->n_f0 - 1], 202, 0.01);
}

static void
refuses_with_the_reason(void **state)
{
    studio *t = *state;
    assert_refused(t, EVE_ERR_UNSUITABLE, "too short");
    rest(t, 1);
    assert_refused(t, EVE_ERR_UNSUITABLE, "silence");
    growl(t, 0.08, 200, 3);
    assert_refused(t, EVE_ERR_UNSUITABLE, "too short");
    growl(t, 0.5, 200, 3);
    for (size_t i = 0; i < t->n; i++)
        t->audio[i] *= 0x1p31f;
    assert_refused(t, EVE_ERR_LIMIT, "100 dB above full scale");
    assert_ok(eve_builder_set_loop(t->builder, 1.2, 3, NULL));
    assert_refused(t, EVE_ERR_ARG, "loop must lie within");
    assert_ok(eve_builder_set_range(t->builder, 5, INFINITY, NULL));
    assert_refused(t, EVE_ERR_ARG, "past the end");
    t->audio[7] = INFINITY;
    assert_refused(t, EVE_ERR_ARG, "sample 7");
    assert_int_equal(eve_builder_set_range(t->builder, NAN, 1, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_builder_set_f0(t->builder, NAN, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_builder_set_f0(t->builder, 20, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_builder_set_loop(t->builder, 2, 1, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_builder_set_f0_track(t->builder, &(float){NAN}, 1, 1, NULL), EVE_ERR_ARG);
}

typedef struct {
    const studio *take;
    double f0_hz;
    bool has_track, has_loop;
} job;

static eve_status
build_job(void *context)
{
    const job *j = context;
    eve_builder *builder = NULL;
    eve_status status = eve_builder_new(&builder);
    if (status == EVE_OK)
        status = j->has_track
                     ? eve_builder_set_f0_track(builder, &(float){(float)j->f0_hz}, 1, 1, NULL)
                     : eve_builder_set_f0(builder, j->f0_hz, NULL);
    if (status == EVE_OK && j->has_loop)
        status = eve_builder_set_loop(builder, 0, 0.22, NULL);
    if (status == EVE_OK)
        status = eve_builder_run(builder, j->take->audio, j->take->n, RATE_HZ, NULL);
    eve_builder_free(builder);
    return status;
}

static eve_status
excitation_job(void *context)
{
    const studio *t = context;
    eve_excitation *excitation = NULL;
    eve_status status = eve_excitation_new(t->audio, 100, RATE_HZ, &excitation, NULL);
    eve_excitation_free(excitation);
    return status;
}

static void
every_allocation_may_fail(void **state)
{
    studio *t = *state;
    growl(t, 0.22, 700, 4);
    job jobs[] = {
        {t, -1, false, true}, {t, 0, false, false}, {t, 700, false, false}, {t, 700, true, false}};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++)
        assert_true(failing_alloc_sweep(build_job, &jobs[i], EVE_OK) > 10);
    assert_true(failing_alloc_sweep(excitation_job, t, EVE_OK) > 10);
    /* A search for the pitch repeats the allocations of the first job, note after note. */
    eve_status status = EVE_ERR_NOMEM;
    for (size_t nth = 1; status != EVE_OK; nth += 13) {
        failing_alloc_start(nth);
        status = build_job(&(job){t, -1, false, false});
        failing_alloc_tally tally = failing_alloc_stop();
        assert_int_equal(status, nth <= tally.n_allocations ? EVE_ERR_NOMEM : EVE_OK);
        assert_int_equal(tally.n_leaked, 0);
    }
}

typedef struct {
    size_t n_calls, last_call; /* it cancels in that call, unless it is 0 */
    double share, widest_step;
} listener;

static bool
hear(void *context, double share)
{
    listener *heard = context;
    assert_between(share, heard->share, heard->n_calls == 0 ? 0 : 1);
    heard->widest_step = fmax(heard->widest_step, share - heard->share);
    heard->share = share;
    return ++heard->n_calls != heard->last_call;
}

static void
progress_rises_to_1_and_a_run_stops_when_told(void **state)
{
    studio *t = *state;
    for (size_t i = 0; i < 4; i++) {
        growl(t, 0.5, 160 + 40 * (double)i, 3);
        rest(t, 0.2);
    }
    listener heard = {0};
    eve_builder_set_split(t->builder, true);
    eve_builder_set_progress(t->builder, hear, &heard);
    assert_ok(run(t));
    assert_near(heard.share, 1, 0);
    assert_between(heard.widest_step, 0, 0.25);
    size_t n = heard.n_calls, stops[] = {1, 2, n / 3, n - 2, n};
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        heard = (listener){.last_call = stops[i]};
        assert_refused(t, EVE_ERR_CANCELLED, "cancelled");
        assert_int_equal(heard.n_calls, stops[i]);
    }
    eve_builder_set_progress(t->builder, NULL, NULL);
    assert_ok(run(t));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int
main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(finds_the_glottal_pitch_and_the_order),
        TEST(a_drift_between_orders_is_not_their_multiple),
        TEST(one_sided_sub_harmonics_do_not_pull_the_pitch),
        TEST(a_clean_voice_is_kept_and_called_hardly_rough),
        TEST(breath_alone_is_hardly_rough),
        TEST(noise_through_a_formant_is_pitchless),
        TEST(an_ambiguous_octave_is_named_and_can_be_picked),
        TEST(the_character_follows_the_modulation),
        TEST(jitter_and_shimmer_are_those_of_the_pulses),
        TEST(takes_the_rough_part_of_a_recording),
        TEST(splits_an_arpeggio_with_or_without_rests),
        TEST(splits_notes_that_share_a_macro_rate),
        TEST(a_quiet_tail_is_not_the_rough_part),
        TEST(follows_a_glide_with_vibrato),
        TEST(a_given_track_and_loop_are_kept),
        TEST(refuses_with_the_reason),
        TEST(progress_rises_to_1_and_a_run_stops_when_told),
        TEST(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
