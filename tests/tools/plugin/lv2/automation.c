/* Controls that jump while a note is held. The note has nothing above 3 kHz and no model adds much
 * above 19 kHz, so what appears up there is a click. */
#include "tools/plugin/lv2/cases.h"

#include "dsp/maths.h"
#include "dsp/random.h"

enum {
    BLOCK = 64,
    NOTE_FRAMES = 1000 * BLOCK,
    SETTLED = RATE / 2, /* the onset has come out by then */
    /* Both are prime, so that the jumps fall all over the cycle. */
    QUICK_BLOCKS = 53,
    SLOW_BLOCKS = 347
};

static const double CLICK_DB = -60; /* of full scale; the note's RMS level is -17 dB */

static float *
held_note(void)
{
    float *x = test_silence(NOTE_FRAMES);
    for (size_t i = 0; i < NOTE_FRAMES; i++)
        for (int k = 1; k <= 13; k++)
            x[i] += (float)(0.16 / k * cos(EVE_TAU * k * (211.0 * (double)i / RATE + 0.1 * k)));
    return x;
}

/* The peak after a high-pass at 20 kHz: a windowed sinc, mirrored about half the rate. */
static double
click_db(const float *y)
{
    enum {
        TAPS = 31
    };
    float taps[TAPS], peak = 1e-12f;
    for (int k = 0; k < TAPS; k++) {
        int n = k - TAPS / 2;
        double window = eve_hann((k + 1.0) / (TAPS + 1));
        double low = n == 0 ? 1.0 / 6 : sin(EVE_TAU * n / 12) / (EVE_TAU * n / 2);
        taps[k] = (float)(window * window * (n % 2 ? -low : low));
    }
    for (size_t i = SETTLED; i + TAPS <= NOTE_FRAMES; i++) {
        float sum = 0;
        for (size_t k = 0; k < TAPS; k++)
            sum += taps[k] * y[i + k];
        peak = isnan(sum) ? INFINITY : fmaxf(peak, fabsf(sum));
    }
    return 20 * log10f(peak);
}

/* The note, with a port that jumps between two values every so many blocks. */
static float *
toggle(host *h, const float *x, uint32_t port, float a, float b, size_t n_blocks)
{
    float *y = test_silence(NOTE_FRAMES), before = h->values[port];
    host_restart(h);
    for (size_t at = 0; at < NOTE_FRAMES; at += BLOCK) {
        h->values[port] = at / BLOCK / n_blocks % 2 ? b : a;
        host_run(h, x + at, y + at, BLOCK);
    }
    h->values[port] = before;
    return y;
}

static void
assert_no_click(host *h, const float *x, uint32_t port, float a, float b, size_t n_blocks)
{
    float *y = toggle(h, x, port, a, b, n_blocks);
    double found_db = click_db(y);
    free(y);
    if (found_db > CLICK_DB)
        fail_msg("%s from %g to %g, with model %g and quality %g, clicks at %.1f dB",
                 host_symbol(h, port), a, b, *host_control(h, "model"), *host_control(h, "quality"),
                 found_db);
}

static void
the_meter_finds_a_hard_cut(void **state)
{
    const float *x = *state;
    host *h = open_host(HOST_BARE, 1);
    uint32_t port = host_port(h, "amount");
    float *dry = toggle(h, x, port, 0, 0, 1), *wet = toggle(h, x, port, 1, 1, 1);
    assert_between(click_db(wet), -200, CLICK_DB);
    for (size_t i = 0; i < NOTE_FRAMES; i++)
        if (i / BLOCK / QUICK_BLOCKS % 2)
            wet[i] = dry[i];
    assert_between(click_db(wet), CLICK_DB + 12, 0);
    free(dry);
    free(wet);
    close_host(h);
}

static void
amount_bypass_follow_and_style(void **state)
{
    static const char *const symbols[] = {"enabled", "amount", "follow", "take"};
    host *h = open_host(HOST_BARE, 1);
    uint32_t style = host_port(h, "style");
    for (int live = 0; live <= 1; live++) {
        host_choose(h, "quality", live ? "live" : "studio");
        for (size_t m = 0; eve_model_at(m); m++) {
            host_choose(h, "model", eve_model_at(m)->name);
            for (size_t i = 0; i < (m == 0 ? 4 : 1); i++) {
                uint32_t port = host_port(h, symbols[i]);
                assert_no_click(h, *state, port, 0, h->maxima[port], QUICK_BLOCKS);
            }
            if (!eve_model_at(m)->takes_style)
                continue;
            /* From the default to a voice, and to an instrument. */
            assert_no_click(h, *state, style, 0, 3, QUICK_BLOCKS);
            assert_no_click(h, *state, style, 0, 11, QUICK_BLOCKS);
        }
    }
    close_host(h);
}

static void
every_parameter(void **state)
{
    host *h = open_host(HOST_BARE, 1);
    for (int live = 0; live <= 1; live++) {
        host_choose(h, "quality", live ? "live" : "studio");
        for (uint32_t port = 0; port < h->n_ports; port++) {
            if (!model_of(h, port))
                continue;
            host_choose(h, "model", model_of(h, port));
            assert_no_click(h, *state, port, h->minima[port], h->maxima[port], QUICK_BLOCKS);
        }
    }
    close_host(h);
}

static void
model_and_quality(void **state)
{
    host *h = open_host(HOST_BARE, 1);
    uint32_t model = host_port(h, "model");
    assert_no_click(h, *state, host_port(h, "quality"), 0, 1, SLOW_BLOCKS);
    for (int live = 0; live <= 1; live++) {
        host_choose(h, "quality", live ? "live" : "studio");
        for (int m = 1; (float)m <= h->maxima[model]; m++)
            assert_no_click(h, *state, model, (float)(m - 1), (float)m,
                            live ? QUICK_BLOCKS : SLOW_BLOCKS);
    }
    close_host(h);
}

/* With the effect off, all models give the same samples, so any hole or slip in time shows. */
static void
a_change_of_model_keeps_the_latency_and_the_voice(void **state)
{
    const float *x = *state;
    host *h = open_host(HOST_BARE, 1);
    uint32_t model = host_port(h, "model");
    *host_control(h, "amount") = 0;
    for (int m = 1; (float)m <= h->maxima[model]; m++) {
        float *y = toggle(h, x, model, 0, (float)m, QUICK_BLOCKS);
        size_t latency = (size_t)*host_control(h, "latency");
        assert_true(test_change_db(x, y + latency, NOTE_FRAMES - latency) < -200);
        free(y);
    }
    close_host(h);
}

/* Ardour times its automation to the output, so the latency must not hold a change up. */
static void
amount_and_bypass_are_heard_within_30_ms(void **state)
{
    enum {
        HALF = NOTE_FRAMES / 2,
        SOON = RATE * 30 / 1000,
        SPAN = RATE / 50
    };
    const float *x = *state;
    host *h = open_host(HOST_BARE, 1);
    for (size_t i = 0; eve_model_at(i / 2); i++) {
        host_choose(h, "model", eve_model_at(i / 2)->name);
        host_choose(h, "quality", i % 2 ? "live" : "studio");
        float *wet = toggle(h, x, host_port(h, "amount"), 1, 1, 1);
        float *on = toggle(h, x, host_port(h, "amount"), 0, 1, HALF / BLOCK);
        float *off = toggle(h, x, host_port(h, "enabled"), 1, 0, HALF / BLOCK);
        const float *dry = x - (size_t)*host_control(h, "latency") + HALF;
        assert_between(test_change_db(dry - SPAN, on + HALF - SPAN, SPAN), -999, -200);
        assert_between(test_change_db(dry + SOON, off + HALF + SOON, SPAN), -999, -200);
        assert_near(test_change_db(dry + SOON, on + HALF + SOON, SPAN),
                    test_change_db(dry + SOON, wet + HALF + SOON, SPAN), 3);
        free(wet);
        free(on);
        free(off);
    }
    close_host(h);
}

/* Whatever came before, the last settings take over: bypassed, the voice comes back exactly. */
static void
all_controls_at_random(void **state)
{
    const float *x = *state;
    host *h = open_host(HOST_FULL, 1);
    eve_random random = eve_random_seeded(7);
    uint32_t first = host_port(h, "model");
    float y[HOST_MOST_FRAMES];
    for (size_t i = 0; i < 600; i++) {
        for (uint32_t port = first; port < h->n_ports; port++)
            if (eve_random_below(&random, 4) == 0)
                h->values[port] =
                    (float)eve_random_between(&random, h->minima[port], h->maxima[port]);
        size_t n = eve_random_below(&random, 1000);
        host_run(h, x + i % 60 * 1000, y, n);
        assert_between(test_peak(y, n), 0, 4);
    }
    host_default_controls(h);
    host_choose(h, "quality", "live");
    *host_control(h, "enabled") = 0;
    for (size_t at = 0; at < NOTE_FRAMES; at += BLOCK)
        host_run(h, x + at, y, BLOCK);
    size_t latency = (size_t)*host_control(h, "latency");
    assert_in_range(latency, 1, RATE / 100);
    assert_memory_equal(y, x + NOTE_FRAMES - BLOCK - latency, BLOCK * sizeof *y);
    close_host(h);
}

int
test_automation(void)
{
    float *x = held_note();
    const struct CMUnitTest automation[] = {
        cmocka_unit_test_prestate(the_meter_finds_a_hard_cut, x),
        cmocka_unit_test_prestate(amount_bypass_follow_and_style, x),
        cmocka_unit_test_prestate(every_parameter, x),
        cmocka_unit_test_prestate(model_and_quality, x),
        cmocka_unit_test_prestate(a_change_of_model_keeps_the_latency_and_the_voice, x),
        cmocka_unit_test_prestate(amount_and_bypass_are_heard_within_30_ms, x),
        cmocka_unit_test_prestate(all_controls_at_random, x),
    };
    int n_failed = cmocka_run_group_tests(automation, NULL, NULL);
    free(x);
    return n_failed;
}
