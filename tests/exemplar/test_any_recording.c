/* Seeded trials of the analysis on any recording and options: it refuses with a cause, or else
 * gives finite figures and exemplars that a database accepts. */
#include "support/check.h"

#include "exemplar/packed/validate.h"
#include "support/odd_inputs.h"

enum {
    USUAL_TRIALS = 40
};

typedef struct {
    eve_random random;
    double rate_hz, length_s;
    size_t n_frames;
    float *audio;
} recording;

static recording
record(uint64_t seed)
{
    recording r = {.random = eve_random_seeded(seed)};
    r.rate_hz = odd_rate_hz(&r.random);
    r.length_s = odd_between(&r.random, 0.001, eve_random_below(&r.random, 8) ? 1.2 : 0.25);
    r.n_frames = (size_t)(r.length_s * r.rate_hz);
    r.audio = odd_signal(&r.random, r.rate_hz, r.n_frames, 1);
    double gain = eve_random_below(&r.random, 8) ? 1 : exp(odd_between(&r.random, -90, 60));
    for (size_t i = 0; i < r.n_frames; i++)
        r.audio[i] = fabsf(r.audio[i]) < 1e7f ? (float)(gain * r.audio[i]) : 0;
    return r;
}

static bool
sometimes(recording *r)
{
    return eve_random_below(&r->random, 4) == 0;
}

static double
any_time_s(recording *r)
{
    return odd_between(&r->random, 0, r->length_s);
}

/* Some of these are refused, which leaves the option as it was. */
static void
set_options(eve_builder *builder, recording *r)
{
    double times_s[6];
    for (size_t i = 0; i < 6; i++)
        times_s[i] = any_time_s(r);
    bool is_instrument = sometimes(r), is_marked = sometimes(r);
    if (is_instrument && eve_builder_set_instrument(builder, NAN, NAN, is_marked ? times_s[0] : NAN,
                                                    is_marked ? times_s[1] : NAN, NULL) != EVE_OK)
        is_instrument = false;
    double low_hz = is_instrument ? EVE_MIN_NOTE_HZ : EVE_MIN_F0_HZ;
    double high_hz = is_instrument ? EVE_MAX_NOTE_HZ : EVE_MAX_F0_HZ;
    float track_hz[4];
    for (size_t i = 0; i < 4; i++)
        track_hz[i] = sometimes(r) ? 0 : (float)odd_between(&r->random, low_hz, high_hz);
    if (sometimes(r))
        assert_ok(eve_builder_set_f0(builder, track_hz[0], NULL));
    else if (sometimes(r))
        assert_ok(eve_builder_set_f0_track(builder, track_hz, 4, r->length_s / 3, NULL));
    if (sometimes(r))
        eve_builder_set_range(builder, times_s[2], times_s[3], NULL);
    if (sometimes(r))
        eve_builder_set_loop(builder, times_s[4], times_s[5], NULL);
    eve_builder_set_split(builder, !is_instrument && sometimes(r));
}

static const char *
fault_of(const eve_exemplar *exemplar)
{
    const char *fault = eve_header_fault(exemplar);
    for (size_t i = 0; !fault && i < exemplar->n_layers; i++) {
        fault = eve_layer_shape_fault(exemplar, &exemplar->layers[i]);
        fault = fault ? fault : eve_layer_data_fault(&exemplar->layers[i]);
    }
    return fault ? fault : eve_recording_fault(exemplar);
}

static void
what_is_built_can_be_stored(void **state)
{
    (void)state;
    size_t n_trials = odd_trials(USUAL_TRIALS), n_built = 0, n_faults = 0;
    for (size_t seed = 0; seed < n_trials; seed++) {
        recording r = record(seed);
        eve_builder *builder = NULL;
        assert_ok(eve_builder_new(&builder));
        set_options(builder, &r);
        eve_error error = {""};
        eve_status status = eve_builder_run(builder, r.audio, r.n_frames, r.rate_hz, &error);
        assert_true(status == EVE_OK ? !!eve_builder_result_at(builder, 0) : !!*error.message);
        const eve_built_info *built;
        for (size_t i = 0; (built = eve_builder_result_at(builder, i)); i++, n_built++) {
            const char *fault = fault_of(built->exemplar);
            if (fault)
                print_error("seed %zu: the exemplar has a bad %s\n", seed, fault);
            n_faults += fault != NULL;
        }
        eve_builder_free(builder);
        free(r.audio);
    }
    assert_int_equal(n_faults, 0);
    assert_true(n_built >= n_trials / 5);
}

static void
check_notes(const recording *r)
{
    eve_notes *notes = NULL;
    assert_ok(eve_notes_find(r->audio, r->n_frames, r->rate_hz, &notes, NULL));
    const eve_note_info *note;
    for (size_t i = 0; (note = eve_notes_at(notes, i)); i++) {
        assert_between(note->end_s, note->start_s, r->length_s + 0.01);
        assert_between(note->voice->f0_hz, EVE_MIN_F0_HZ - 0.1, EVE_MAX_F0_HZ + 0.1);
        assert_between(note->voice->brightness_hz, 0, r->rate_hz / 2 + 1);
        assert_between(note->velocity * note->attack, 0, 1);
    }
    eve_notes_free(notes);
}

static void
notes_and_periodicities_are_in_range(void **state)
{
    (void)state;
    for (size_t seed = 0; seed < odd_trials(USUAL_TRIALS); seed++) {
        recording r = record(seed);
        eve_excitation *excitation = NULL;
        eve_status status = eve_excitation_new(r.audio, r.n_frames, r.rate_hz, &excitation, NULL);
        if (status == EVE_OK) {
            double hz[3], salience[3], time_s = 2 * any_time_s(&r) - 0.1;
            size_t n = eve_excitation_peaks(excitation, time_s, time_s + 0.02, hz, salience, 3);
            for (size_t i = 0; i < n; i++) {
                assert_between(hz[i], EVE_MIN_PERIODICITY_HZ, EVE_MAX_F0_HZ);
                assert_between(salience[i], -100, i > 0 ? salience[i - 1] : 100);
            }
            check_notes(&r);
        } else {
            assert_int_equal(status, EVE_ERR_ARG);
        }
        eve_excitation_free(excitation);
        free(r.audio);
    }
}

static void
a_peak_at_the_lowest_periodicity_stays_in_range(void **state)
{
    (void)state;
    for (size_t period = 280; period < 292; period++) { /* 28.6 to 27.5 Hz */
        float pulses[EVE_MIN_RATE_HZ] = {0};
        for (size_t i = 0; i < EVE_MIN_RATE_HZ; i += period)
            pulses[i] = 1;
        eve_excitation *excitation = NULL;
        assert_ok(eve_excitation_new(pulses, EVE_MIN_RATE_HZ, EVE_MIN_RATE_HZ, &excitation, NULL));
        double hz, salience;
        if (eve_excitation_peaks(excitation, 0.5, 0.5, &hz, &salience, 1) == 1)
            assert_between(hz, EVE_MIN_PERIODICITY_HZ, period < 285 ? 29 : EVE_MAX_F0_HZ);
        eve_excitation_free(excitation);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_built_can_be_stored),
        cmocka_unit_test(notes_and_periodicities_are_in_range),
        cmocka_unit_test(a_peak_at_the_lowest_periodicity_stays_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
