/* Seeded trials of every model on any signal, rate, channels, flags, settings and style. Each is
 * played twice: in long blocks on a new stream, then after a reset in blocks of any size, with each
 * style freed as soon as the stream lets go of it. */
#include "support/check.h"

#include <string.h>

#include "support/odd_inputs.h"
#include "support/streams.h"

enum {
    USUAL_TRIALS = 6, /* of each model, studio and live */
    N_EXEMPLARS = 4,
    MOST_CHANGES = 16 /* of the settings, in a trial */
};

static const double LENGTH_S = 0.9;

typedef struct {
    const eve_model_info *model;
    unsigned flags;
    double rate_hz;
    size_t n_channels, n_frames;
    float *input;
    const eve_exemplar *exemplars[N_EXEMPLARS];
    eve_random script; /* decides the settings, and when they change */
} trial;

/* The styles that a stream has been given; NULL once freed. */
typedef struct {
    eve_style *styles[MOST_CHANGES];
    size_t n_styles;
} loan;

static void
change_params(eve_stream *stream, const eve_model_info *model, eve_random *random)
{
    const eve_param_info *param;
    for (size_t i = 0; (param = eve_model_param_at(model, i)); i++) {
        double value = eve_random_below(random, 4) ? odd_between(random, param->min, param->max)
                                                   : param->initial;
        assert_ok(
            eve_stream_set_param(stream, param->name, param->whole ? round(value) : value, NULL));
    }
}

static void
change_style(eve_stream *stream, const trial *t, eve_random *random, loan *lent)
{
    size_t first = eve_random_below(random, N_EXEMPLARS);
    size_t n = 1 + eve_random_below(random, N_EXEMPLARS - first);
    eve_style **style = &lent->styles[lent->n_styles++];
    if (eve_random_below(random, t->model->default_style ? 8 : 2))
        assert_ok(eve_style_new(t->exemplars + first, n, style));
    eve_stream_set_style(stream, *style);
}

static void
change_settings(eve_stream *stream, const trial *t, eve_random *random, loan *lent)
{
    change_params(stream, t->model, random);
    if (lent->n_styles == 0 || eve_random_below(random, 2))
        change_style(stream, t, random, lent);
    eve_stream_set_amount(stream, eve_random_between(random, -0.1, 2));
    eve_stream_set_f0(stream,
                      eve_random_below(random, 2) ? -1 : exp(odd_between(random, 3.9, 7.4)));
    eve_stream_set_seed(stream, eve_random_bits(random));
    assert_ok(eve_stream_set_ceiling(stream, eve_random_below(random, 4) ? 1 : 0.1));
    if (eve_random_below(random, 10) == 0)
        eve_stream_seek(stream, eve_random_bits(random) >> eve_random_below(random, 64));
    size_t follow = eve_random_below(random, 10);
    assert_ok(eve_stream_set_follow(stream, (eve_follow)(follow < 3 ? follow : 0), 0, 0));
}

/* With a stream, only those that it does not use. */
static void
free_styles(loan *lent, const eve_stream *stream)
{
    for (size_t i = 0; i < lent->n_styles; i++) {
        if (stream && eve_stream_uses_style(stream, lent->styles[i]))
            continue;
        eve_style_free(lent->styles[i]);
        lent->styles[i] = NULL;
    }
}

/* `cutter` picks the blocks. If it is NULL they run from one change to the next, and styles stay.
 */
static float *
play(const trial *t, eve_stream *stream, eve_random *cutter)
{
    float *output = test_silence(t->n_frames * t->n_channels);
    for (size_t i = 0; i < t->n_frames * t->n_channels; i++)
        output[i] = NAN;
    eve_random script = t->script;
    loan lent = {0};
    for (size_t at = 0, n_changes = 1; at < t->n_frames; n_changes++) {
        change_settings(stream, t, &script, &lent);
        double longest = (double)t->n_frames / (eve_random_below(&script, 4) ? 3 : 100);
        size_t end = at + 1 + (size_t)eve_random_between(&script, 0, longest);
        if (end > t->n_frames || n_changes == MOST_CHANGES)
            end = t->n_frames;
        for (size_t n; at < end; at += n) {
            n = eve_min_size(end - at, cutter ? (size_t)exp(odd_between(cutter, -1, 6)) : SIZE_MAX);
            eve_stream_process(stream, t->input + at * t->n_channels, output + at * t->n_channels,
                               n);
            if (cutter)
                free_styles(&lent, stream);
        }
    }
    eve_stream_set_style(stream, NULL);
    eve_stream_reset(stream, EVE_DEFAULT_SEED);
    for (size_t i = 0; i < lent.n_styles; i++)
        assert_false(eve_stream_uses_style(stream, lent.styles[i]));
    free_styles(&lent, NULL);
    return output;
}

/* Full scale, or the input's own peak. */
static double
ceiling_of(const float *x, size_t n)
{
    float peak = 1;
    for (size_t i = 0; i < n; i++)
        peak = isfinite(x[i]) ? fmaxf(peak, fabsf(x[i])) : peak;
    return 1.000001 * peak;
}

/* What is wrong, or NULL. */
static const char *
judge(const trial *t, eve_random *random)
{
    size_t n = t->n_frames * t->n_channels;
    eve_stream *stream = test_stream(t->model->name, t->rate_hz, t->n_channels, t->flags, NULL);
    float *first = play(t, stream, NULL), *second = play(t, stream, random);
    const char *fault = NULL;
    if ((t->flags & EVE_STREAM_LIVE) && (double)eve_stream_latency(stream) > t->rate_hz / 100)
        fault = "the latency is above 10 ms";
    else if (test_peak(first, n) > ceiling_of(t->input, n))
        fault = "the output is out of bounds";
    else if (memcmp((const char *)first, (const char *)second, n * sizeof *first) != 0)
        fault = "the second playing differs from the first";
    eve_stream_free(stream);
    free(first);
    free(second);
    return fault;
}

static bool
passes(const eve_model_info *model, unsigned flags, const eve_exemplar *growl, uint64_t seed)
{
    eve_random random = eve_random_seeded(seed);
    trial t = {.model = model, .flags = flags, .script = eve_random_seeded(~seed)};
    if (eve_random_below(&random, 2))
        t.flags |= (unsigned)eve_random_bits(&random) &
                   (EVE_STREAM_NO_ENDINGS | EVE_STREAM_GIVEN_PITCH | EVE_STREAM_UNDELAYED_AMOUNT);
    t.rate_hz = odd_rate_hz(&random);
    t.n_channels =
        1 + eve_random_below(&random, eve_random_below(&random, 4) ? 2 : EVE_MAX_CHANNELS);
    t.n_frames = (size_t)(LENGTH_S * t.rate_hz);
    t.input = odd_signal(&random, t.rate_hz, t.n_frames, t.n_channels);
    eve_exemplar *odd[N_EXEMPLARS] = {NULL};
    t.exemplars[0] = growl;
    for (size_t i = 1; i < N_EXEMPLARS; i++)
        t.exemplars[i] = odd[i] = odd_exemplar(&random);
    const char *fault = judge(&t, &random);
    if (fault)
        print_error("%s%s, seed %llu, %.0f Hz, %zu channels: %s\n", model->name,
                    flags ? " live" : "", (unsigned long long)seed, t.rate_hz, t.n_channels, fault);
    for (size_t i = 0; i < N_EXEMPLARS; i++)
        eve_exemplar_free(odd[i]);
    free(t.input);
    return !fault;
}

static void
output_is_bounded_and_repeatable(void **state)
{
    (void)state;
    size_t n_trials = odd_trials(USUAL_TRIALS), n_failed = 0;
    eve_exemplar *growl = test_exemplar(&(test_vowel){22050, 0.4, 200, .order = 3, .depth = 0.9});
    uint64_t seed = 0;
    for (size_t i = 0; i < n_trials; i++) {
        const eve_model_info *model;
        for (size_t m = 0; (model = eve_model_at(m)); m++) {
            n_failed += !passes(model, 0, growl, seed++);
            if (model->runs_live)
                n_failed += !passes(model, EVE_STREAM_LIVE, growl, seed++);
        }
    }
    eve_exemplar_free(growl);
    assert_int_equal(n_failed, 0);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(output_is_bounded_and_repeatable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
