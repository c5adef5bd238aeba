/* A style from a stranger's bytes. The checksum is made to fit, or nothing would get past it. What
 * is accepted must come through packing unchanged, and must play. */
#include <math.h>

#include "base/bytes.h"
#include "exemplar/packed/layout.h"
#include "target.h"

enum {
    N_FRAMES = 1600
};

static void *
pack(const eve_style *style, size_t n_bytes)
{
    void *bytes = malloc(n_bytes + 1);
    require(bytes && eve_style_to_bytes(style, bytes, n_bytes) == n_bytes);
    return bytes;
}

static void
play(const eve_style *style, const char *model)
{
    float audio[N_FRAMES];
    for (size_t i = 0; i < N_FRAMES; i++)
        audio[i] = (float)(i % 40) / 80 - 0.25f;
    eve_stream *stream;
    require(eve_stream_new(model, 8000, 1, 0, &stream, NULL) == EVE_OK);
    eve_stream_set_style(stream, style);
    eve_stream_set_f0(stream, 200);
    eve_stream_process(stream, audio, audio, N_FRAMES);
    for (size_t i = 0; i < N_FRAMES; i++)
        require(isfinite(audio[i]));
    eve_stream_free(stream);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    unsigned char *bytes = malloc(size + !size);
    require(bytes);
    memcpy(bytes, data, size);
    if (size >= EVE_PACKED_WORD_BYTES) {
        size_t n = size - EVE_PACKED_WORD_BYTES;
        eve_bytes_put(bytes + n, EVE_PACKED_WORD_BYTES, EVE_LITTLE_ENDIAN,
                      eve_packed_checksum(bytes, n));
    }
    eve_style *style, *again;
    eve_error error;
    if (eve_style_from_bytes(bytes, size, &style, &error) == EVE_OK) {
        void *first = pack(style, size);
        require(eve_style_from_bytes(first, size, &again, &error) == EVE_OK);
        void *second = pack(again, size);
        require(memcmp(first, second, size) == 0);
        play(style, eve_style_describe(style)->instrument ? "instrument" : "morph");
        free(first);
        free(second);
        eve_style_free(again);
    }
    eve_style_free(style);
    free(bytes);
    return 0;
}
