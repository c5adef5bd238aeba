#include "support/streams.h"

#include <string.h>

#include "exemplar/style.h"
#include "support/check.h"

eve_exemplar *
test_exemplar(const test_vowel *vowel)
{
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        abort();
    eve_exemplar_info *info = &exemplar->info;
    info->rate_hz = vowel->rate_hz;
    info->n_frames = test_vowel_frames(vowel);
    info->loop_start_s = 0.05;
    info->loop_end_s = vowel->length_s - 0.05;
    exemplar->character.f0_hz = vowel->f0_hz;
    exemplar->character.order = vowel->order;
    exemplar->audio =
        vowel->f0_hz > 0 ? test_vowel_render(vowel) : test_noise(info->n_frames, 0.1, 5);
    if (vowel->f0_hz > 0) {
        info->f0_step_s = 0.005;
        info->n_f0 = (size_t)(vowel->length_s / info->f0_step_s) + 1;
        exemplar->f0_hz = test_silence(info->n_f0);
        for (size_t i = 0; i < info->n_f0; i++)
            exemplar->f0_hz[i] = (float)test_vowel_f0_hz(vowel, (double)i * info->f0_step_s);
    }
    assert_ok(eve_exemplar_make_layers(exemplar, NULL));
    return exemplar;
}

eve_style *
test_style(const test_vowel *vowels, size_t n_vowels)
{
    eve_exemplar *exemplars[8];
    assert_in_range(n_vowels, 1, 8);
    for (size_t i = 0; i < n_vowels; i++)
        exemplars[i] = test_exemplar(&vowels[i]);
    eve_style *style = NULL;
    assert_ok(eve_style_adopt(exemplars, n_vowels, &style));
    return style;
}

eve_stream *
test_stream(const char *model, double rate_hz, size_t n_channels, unsigned flags,
            const eve_style *style)
{
    eve_stream *stream = NULL;
    assert_ok(eve_stream_new(model, rate_hz, n_channels, flags, &stream, NULL));
    eve_stream_set_style(stream, style);
    return stream;
}

float *
test_process(eve_stream *stream, const float *x, size_t n_frames, size_t n_channels,
             size_t block_frames)
{
    size_t latency = eve_stream_latency(stream), total = n_frames + latency;
    float *y = test_silence(total * n_channels);
    memcpy(y, x, n_frames * n_channels * sizeof *y);
    for (size_t done = 0, n = block_frames ? block_frames : total; done < total; done += n) {
        n = eve_min_size(n, total - done);
        eve_stream_process(stream, y + done * n_channels, y + done * n_channels, n);
    }
    return memmove(y, y + latency * n_channels, n_frames * n_channels * sizeof *y);
}

float
test_peak(const float *x, size_t n)
{
    float peak = 0;
    for (size_t i = 0; i < n; i++)
        peak = isnan(x[i]) ? INFINITY : fmaxf(peak, fabsf(x[i]));
    return peak;
}
