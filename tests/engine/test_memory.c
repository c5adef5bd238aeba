/* Every allocation may fail, and processing makes none. */
#include "support/check.h"

#include "base/memory.h"
#include "exemplar/exemplar.h"
#include "support/failing_alloc.h"
#include "support/streams.h"

enum {
    RATE = 16000
};

static const test_vowel GROWL = {RATE, 0.4, 200, .order = 2, .depth = 0.8};

typedef struct {
    const char *model;
    unsigned flags;
} stream_kind;

static eve_status
make_stream(void *context)
{
    const stream_kind *kind = context;
    eve_stream *stream = NULL;
    eve_status status = eve_stream_new(kind->model, RATE, 2, kind->flags, &stream, NULL);
    assert_true((status == EVE_OK) == (stream != NULL));
    eve_stream_free(stream);
    return status;
}

static void
process_without_allocating(const stream_kind *kind, const eve_style *style)
{
    test_vowel voice = {RATE, 1, 60, .glide_to_hz = 1300};
    float *x = test_vowel_render(&voice);
    eve_stream *stream = test_stream(kind->model, RATE, 1, kind->flags, NULL);
    const eve_param_info *param = eve_model_param_at(eve_model_find(kind->model), 0);
    failing_alloc_start(0);
    eve_stream_set_style(stream, style);
    eve_stream_reset(stream, 2);
    eve_stream_process(stream, x, x, RATE / 2);
    eve_status status = eve_stream_set_param(stream, param->name, param->max, NULL);
    eve_stream_process(stream, x + RATE / 2, x + RATE / 2, RATE / 2);
    assert_int_equal(failing_alloc_stop().n_allocations, 0);
    assert_ok(status);
    eve_stream_free(stream);
    free(x);
}

static void
streams_of_every_model(void **state)
{
    (void)state;
    eve_style *style = test_style(&GROWL, 1);
    for (size_t m = 0; eve_model_at(m); m++) {
        for (unsigned flags = 0; flags <= (eve_model_at(m)->runs_live ? EVE_STREAM_LIVE : 0);
             flags++) {
            stream_kind kind = {eve_model_at(m)->name, flags};
            assert_in_range(failing_alloc_sweep(make_stream, &kind, EVE_OK), 10, 1000);
            process_without_allocating(&kind, style);
        }
    }
    eve_style_free(style);
}

static eve_status
analyse_and_make_style(void *context)
{
    const eve_exemplar *source = context;
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        return EVE_ERR_NOMEM;
    exemplar->info = source->info;
    exemplar->audio = source->audio;
    exemplar->f0_hz = source->f0_hz;
    eve_status status = eve_exemplar_make_layers(exemplar, NULL);
    eve_style *style = NULL;
    if (status == EVE_OK)
        status = eve_style_new((const eve_exemplar *[]){exemplar, source}, 2, &style);
    eve_style_free(style);
    exemplar->audio = exemplar->f0_hz = NULL;
    eve_exemplar_free(exemplar);
    return status;
}

static void
layers_and_styles(void **state)
{
    (void)state;
    const test_vowel samples[] = {GROWL, {RATE, .length_s = 0.3}};
    for (size_t i = 0; i < EVE_COUNT(samples); i++) {
        eve_exemplar *exemplar = test_exemplar(&samples[i]);
        assert_in_range(failing_alloc_sweep(analyse_and_make_style, exemplar, EVE_OK), 30, 1000);
        eve_exemplar_free(exemplar);
    }
}

static eve_status
track(void *audio)
{
    eve_curve *curve = NULL;
    eve_status status = eve_track_pitch(audio, test_vowel_frames(&GROWL), 1, RATE, &curve, NULL);
    eve_curve_free(curve);
    return status;
}

static void
a_whole_pitch_track(void **state)
{
    (void)state;
    float *x = test_vowel_render(&GROWL);
    assert_in_range(failing_alloc_sweep(track, x, EVE_OK), 4, 100);
    free(x);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_of_every_model),
        cmocka_unit_test(layers_and_styles),
        cmocka_unit_test(a_whole_pitch_track),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
