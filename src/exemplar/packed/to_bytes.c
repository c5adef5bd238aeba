/* From a style to a block of bytes. */
#include <string.h>

#include "exemplar/packed/blob.h"
#include "exemplar/packed/fields.h"
#include "exemplar/packed/layout.h"
#include "exemplar/style.h"

typedef struct {
    unsigned char *bytes; /* NULL to count only */
    size_t n_bytes;
} packer;

static void
put_array(packer *to, const void *words, size_t n_words, size_t word_bytes)
{
    size_t n_bytes = n_words * word_bytes;
    if (to->bytes)
        eve_blob_reorder(memcpy(to->bytes + to->n_bytes, words, n_bytes), n_bytes, word_bytes);
    to->n_bytes += n_bytes;
}

static void
put_word(packer *to, size_t value)
{
    uint32_t word = (uint32_t)value;
    put_array(to, &word, 1, EVE_PACKED_WORD_BYTES);
}

/* Processors differ in the NaN that they make, and SQLite drops the sign of a zero. */
static void
put_number(packer *to, double value)
{
    uint64_t bits = value == 0 ? 0 : UINT64_C(0x7FF8) << 48;
    if (value != 0 && !isnan(value))
        memcpy(&bits, &value, sizeof bits);
    put_array(to, &bits, 1, sizeof bits);
}

static void
put_text(packer *to, const char *text)
{
    put_word(to, strlen(text));
    put_array(to, text, strlen(text), 1);
}

static void
put_fields(packer *to, eve_fields fields, const void *structure)
{
    for (int i = 0; i < eve_fields_count(fields); i++)
        put_number(to, eve_fields_get(fields, i, structure));
}

static void
put_layer(packer *to, const eve_layer *layer)
{
    size_t n = layer->n_bands;
    put_fields(to, EVE_FIELDS_LAYER, layer);
    put_array(to, layer->steadiness, n, sizeof(float));
    put_array(to, layer->amplitude, n, sizeof(float));
    put_array(to, layer->harmonics, 2 * n * eve_layer_knots(layer), sizeof(float));
    put_array(to, layer->gains, 2 * n * layer->n_rows, sizeof(int16_t));
}

static void
put_exemplar(packer *to, const eve_exemplar *exemplar)
{
    put_fields(to, EVE_FIELDS_EXEMPLAR, exemplar);
    put_word(to, exemplar->info.instrument != NULL);
    if (exemplar->info.instrument)
        put_fields(to, EVE_FIELDS_INSTRUMENT, exemplar->info.instrument);
    for (size_t i = 0; i < exemplar->n_layers; i++)
        put_layer(to, &exemplar->layers[i]);
}

static size_t
pack(const eve_style *style, void *bytes)
{
    const eve_style_info *info = &style->description.info;
    packer to = {bytes, 0};
    put_array(&to, EVE_PACKED_MAGIC, EVE_PACKED_MAGIC_BYTES, 1);
    put_word(&to, EVE_PACKED_VERSION);
    put_text(&to, info->name);
    put_text(&to, info->summary);
    put_word(&to, style->description.n_settings);
    for (const eve_setting_info *const *setting = info->settings; *setting; setting++) {
        put_text(&to, (*setting)->name);
        put_number(&to, (*setting)->value);
    }
    put_word(&to, style->n_exemplars);
    for (size_t i = 0; i < style->n_exemplars; i++)
        put_exemplar(&to, style->exemplars[i]);
    put_word(&to, bytes ? eve_packed_checksum(bytes, to.n_bytes) : 0);
    return to.n_bytes;
}

size_t
eve_style_to_bytes(const eve_style *style, void *bytes, size_t capacity)
{
    size_t n_bytes = pack(style, NULL);
    return n_bytes <= capacity ? pack(style, bytes) : n_bytes;
}
