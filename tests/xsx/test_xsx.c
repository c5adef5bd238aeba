/* XSX on the three known signals of Kawahara et al. (2010), and the spectra beneath it. */
#include <math.h>

#include "dsp/maths.h"
#include "support/check.h"
#include "support/signals.h"
#include "xsx/tandem.h"

#define RATE_HZ EVE_RECORDING_RATE_HZ

enum {
    N_PEAKS = 5
};

typedef struct {
    double hz[N_PEAKS], salience[N_PEAKS];
    size_t n;
} peaks;

/* Frees the audio. */
static eve_excitation *
analyse(float *audio, size_t n_frames)
{
    eve_excitation *excitation = NULL;
    assert_ok(eve_excitation_new(audio, n_frames, RATE_HZ, &excitation, NULL));
    free(audio);
    return excitation;
}

static peaks
peaks_between(eve_excitation *excitation, double start_s, double end_s)
{
    peaks found = {0};
    found.n = eve_excitation_peaks(excitation, start_s, end_s, found.hz, found.salience, N_PEAKS);
    return found;
}

static double
salience_near(const peaks *found, double hz)
{
    for (size_t i = 0; i < found->n; i++) {
        if (fabs(test_cents(found->hz[i], hz)) < 100)
            return found->salience[i];
    }
    return 0;
}

static void
add_pulse(float *x, size_t n, double time_s)
{
    double at = time_s * RATE_HZ;
    for (long i = lround(at) - 16; i <= lround(at) + 16; i++) {
        double d = (double)i - at, angle = 0.8 * M_PI * d + 1e-9;
        if (i >= 0 && (size_t)i < n)
            x[i] += (float)(sin(angle) / angle * eve_hann(0.5 + d / 34));
    }
}

static float *
pulse_train(size_t n, double f0_hz)
{
    /* XSX ignores level, so without a floor of noise it would find the rounding errors' pattern. */
    float *x = test_noise(n, 1e-3, 2);
    for (size_t i = 0; (double)i / f0_hz < (double)n / RATE_HZ; i++)
        add_pulse(x, n, (double)i / f0_hz);
    return x;
}

static void
white_noise_is_seldom_salient(void **state)
{
    (void)state;
    const size_t n_instants = 12000, step = 200, n = (n_instants + 20) * step;
    eve_excitation *excitation = analyse(test_noise(n, 0.1, 1), n);
    double first = 0, second = 0;
    for (size_t i = 0; i < n_instants; i++) {
        double time_s = (double)((i + 10) * step) / RATE_HZ;
        peaks found = peaks_between(excitation, time_s, time_s);
        assert_true(found.n >= 2);
        first += found.salience[0] > 0.8 ? 100.0 / (double)n_instants : 0;
        second += found.salience[1] > 0.7 ? 100.0 / (double)n_instants : 0;
    }
    print_message("first peak above 0.8: %.2f%%; second above 0.7: %.3f%%\n", first, second);
    assert_between(first, 0.05, 0.99);
    assert_between(second, 0, 0.099);
    eve_excitation_free(excitation);
}

static void
a_pulse_train_has_salience_one(void **state)
{
    (void)state;
    for (int i = 0; i < 9; i++) {
        double f0_hz = 45 * pow(1.5, i);
        eve_excitation *excitation = analyse(pulse_train(10000, f0_hz), 10000);
        peaks found = peaks_between(excitation, 0.2, 0.3);
        assert_near(test_cents(found.hz[0], f0_hz), 0, 40);
        assert_near(found.salience[0], 1, 0.08);
        assert_between(found.salience[1], 0, 0.5);
        eve_excitation_free(excitation);
    }
}

/* Every other pulse comes later and later: by 15% of a period after one second. */
static void
displaced_pulses_hand_over_to_the_octave_below(void **state)
{
    (void)state;
    const size_t n = 22000;
    float *x = test_silence(n);
    for (int i = 0; i < 220; i++)
        add_pulse(x, n, i / 200.0 * (1 + i % 2 * 0.15 / 200));
    eve_excitation *excitation = analyse(x, n);
    double handover_s = 0;
    for (int i = 5; i < 100; i++) {
        peaks found = peaks_between(excitation, i / 100.0, i / 100.0);
        if (handover_s == 0 && found.hz[0] < 150) {
            handover_s = i / 100.0;
            print_message("100 Hz leads from a displacement of %.1f%%, at a salience of %.2f\n",
                          15 * handover_s, found.salience[0]);
        }
        assert_near(test_cents(found.hz[0], handover_s > 0 ? 100 : 200), 0, 100);
    }
    assert_between(handover_s, 0.2, 0.4);
    eve_excitation_free(excitation);
}

/* Equations 1 to 4, with the harmonic number that equation 3 lacks. */
static void
swept_modulation_peaks_at_whole_fractions(void **state)
{
    (void)state;
    const double f0_hz = 200, first_hz = 28, growth = 0.74, depth = 0.5, distortion = 0.1;
    const size_t n = 46000;
    float *x = test_silence(n);
    for (size_t i = 0; i < n; i++) {
        double time_s = (double)i / RATE_HZ, sum = 0;
        for (int k = 1; k <= 10; k++)
            sum += sin(EVE_TAU * k * f0_hz * time_s) / k;
        sum *= 1 + depth * sin(EVE_TAU * first_hz * exp(growth * time_s) / growth);
        x[i] = (float)(sum + distortion * sum * sum);
    }
    eve_excitation *excitation = analyse(x, n);
    for (int order = 6; order >= 2; order--) {
        double salience[3];
        /* On the fraction, and half way to its neighbours on both sides. */
        for (int side = -1; side <= 1; side++) {
            double hz = f0_hz / (order + 0.5 * side), time_s = log(hz / first_hz) / growth;
            peaks found = peaks_between(excitation, time_s - 0.02, time_s + 0.02);
            salience[side + 1] = salience_near(&found, hz);
            if (side != 0)
                continue;
            print_message("1/%d at %.2f s: salience %.2f\n", order, time_s, salience[1]);
            assert_near(test_cents(fmax(found.hz[0], found.hz[1]), f0_hz), 0, 60);
            assert_near(test_cents(fmin(found.hz[0], found.hz[1]), hz), 0, 60);
        }
        assert_between(salience[1], 0.8, 1.05);
        /* The detector at f0 / 6 stops short of the sidebands of f0, so there the ridge is level.
         */
        if (order < 6)
            assert_true(salience[1] > fmax(salience[0], salience[2]) + 0.05);
    }
    eve_excitation_free(excitation);
}

static void
tandem_holds_still_and_straight_is_smooth(void **state)
{
    (void)state;
    eve_recording sound = {.samples = pulse_train(4000, 200), .n_frames = 4000};
    eve_tandem *tandem = eve_tandem_new(200, 2.5, 3000, RATE_HZ);
    assert_non_null(tandem);
    size_t n = eve_tandem_bins(tandem);
    float *first = test_silence(n);
    for (int step = 0; step < 10; step++) {
        eve_tandem_spectra spectra = eve_tandem_at(tandem, &sound, 0.1 + 0.0005 * step);
        const float *straight = eve_tandem_straight(tandem);
        for (size_t i = 0; i < n; i++) {
            first[i] = step ? first[i] : spectra.tandem[i];
            assert_near(eve_power_to_db(spectra.tandem[i] / first[i]), 0, 0.3);
            assert_near(eve_power_to_db(straight[i] / straight[n / 2]), 0, 0.2);
        }
    }
    free(first);
    free(sound.samples);
    eve_tandem_free(tandem);
}

/* Harmonics on a known envelope, with a peak at every fourth. Smoothing flattens those, and
 * STRAIGHT must put most of that back. */
static void
straight_restores_a_peaked_envelope(void **state)
{
    (void)state;
    const double f0_hz = 156.25; /* a whole number of bins */
    eve_recording sound = {.samples = test_silence(4000), .n_frames = 4000};
    double wanted_db[40];
    for (size_t k = 1; k < 40; k++) {
        wanted_db[k] = 3 * cos(EVE_TAU * (double)k / 4);
        double amplitude = sqrt(4 * f0_hz / RATE_HZ) * eve_db_to_gain(wanted_db[k]);
        for (size_t i = 0; i < sound.n_frames; i++)
            sound.samples[i] +=
                (float)(amplitude * cos(EVE_TAU * (double)k * f0_hz * (double)i / RATE_HZ));
    }
    eve_tandem *tandem = eve_tandem_new(100, 2.5, 6000, RATE_HZ);
    assert_non_null(tandem);
    eve_tandem_tune(tandem, f0_hz);
    const float *smoothed = eve_tandem_at(tandem, &sound, 0.1).smoothed;
    const float *straight = eve_tandem_straight(tandem);
    double worst_db = 0, worst_smoothed_db = 0;
    for (size_t k = 3; k < 36; k++) {
        size_t bin = (size_t)lround((double)k * f0_hz / eve_tandem_bin_hz(tandem));
        worst_db = fmax(worst_db, fabs(eve_power_to_db(straight[bin]) - wanted_db[k]));
        worst_smoothed_db =
            fmax(worst_smoothed_db, fabs(eve_power_to_db(smoothed[bin]) - wanted_db[k]));
    }
    print_message("STRAIGHT within %.2f dB; smoothed alone, %.2f\n", worst_db, worst_smoothed_db);
    assert_between(worst_db, 0, 0.12);
    assert_between(worst_smoothed_db, 0.2, 1);
    free(sound.samples);
    eve_tandem_free(tandem);
}

static void
silence_has_no_peaks_and_bad_audio_is_refused(void **state)
{
    (void)state;
    for (size_t n = 0; n <= 5000; n += 2500) {
        eve_excitation *excitation = analyse(test_silence(n), n);
        assert_int_equal(peaks_between(excitation, 0, 1).n, 0);
        assert_int_equal(peaks_between(excitation, -INFINITY, INFINITY).n, 0);
        assert_int_equal(peaks_between(excitation, NAN, NAN).n, 0);
        eve_excitation_free(excitation);
    }
    eve_excitation *excitation = NULL;
    const float audio[] = {0, NAN};
    assert_int_equal(eve_excitation_new(audio, 2, RATE_HZ, &excitation, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_excitation_new(audio, 1, 100, &excitation, NULL), EVE_ERR_ARG);
    assert_null(excitation);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(white_noise_is_seldom_salient),
        cmocka_unit_test(a_pulse_train_has_salience_one),
        cmocka_unit_test(displaced_pulses_hand_over_to_the_octave_below),
        cmocka_unit_test(swept_modulation_peaks_at_whole_fractions),
        cmocka_unit_test(tandem_holds_still_and_straight_is_smooth),
        cmocka_unit_test(straight_restores_a_peaked_envelope),
        cmocka_unit_test(silence_has_no_peaks_and_bad_audio_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
