/* From a stranger's block of bytes to a style. Nothing is allocated for what the block lacks. */
#include "base/bytes.h"
#include "base/error.h"
#include "exemplar/packed/blob.h"
#include "exemplar/packed/fields.h"
#include "exemplar/packed/layout.h"
#include "exemplar/packed/validate.h"
#include "exemplar/style.h"

/* After a failure, whatever is taken is zero or NULL. */
typedef struct {
    const unsigned char *at;
    size_t n_left;
    eve_status status;
    eve_error *error;
} unpacker;

/* Fails if there is a fault. True if nothing has failed so far. */
static bool
judge(unpacker *from, const char *fault)
{
    if (fault && from->status == EVE_OK)
        from->status = eve_fail(from->error, EVE_ERR_FORMAT,
                                "the style is damaged (bad %s); get a fresh copy", fault);
    return from->status == EVE_OK;
}

static void
require_memory(unpacker *from, bool got)
{
    if (!got && from->status == EVE_OK)
        from->status = eve_fail_nomem(from->error);
}

static const unsigned char *
take(unpacker *from, size_t n_bytes)
{
    if (!judge(from, n_bytes <= from->n_left ? NULL : "length"))
        return NULL;
    from->at += n_bytes;
    from->n_left -= n_bytes;
    return from->at - n_bytes;
}

static size_t
take_word(unpacker *from, size_t most, const char *what)
{
    const unsigned char *at = take(from, EVE_PACKED_WORD_BYTES);
    uint64_t word = at ? eve_bytes_get(at, EVE_PACKED_WORD_BYTES, EVE_LITTLE_ENDIAN) : 0;
    return judge(from, word <= most ? NULL : what) ? (size_t)word : 0;
}

static double
take_number(unpacker *from)
{
    const unsigned char *at = take(from, sizeof(double));
    return at ? eve_bytes_double(at, EVE_LITTLE_ENDIAN) : 0;
}

/* Into a buffer of zeros. */
static void
take_text(unpacker *from, char *text, size_t size, const char *what)
{
    size_t n_bytes = take_word(from, size - 1, what);
    const unsigned char *at = take(from, n_bytes);
    if (at && judge(from, memchr(at, 0, n_bytes) ? what : NULL))
        memcpy(text, at, n_bytes);
}

static void *
take_array(unpacker *from, size_t n_words, size_t word_bytes)
{
    size_t n_bytes = n_words * word_bytes;
    const unsigned char *at = take(from, n_bytes);
    void *words = at ? eve_blob_allocate(n_bytes) : NULL;
    require_memory(from, words);
    if (words)
        eve_blob_reorder(memcpy(words, at, n_bytes), n_bytes, word_bytes);
    return words;
}

static bool
take_fields(unpacker *from, eve_fields fields, void *structure)
{
    for (int i = 0; i < eve_fields_count(fields); i++)
        judge(from, eve_fields_set(fields, i, structure, take_number(from)));
    return from->status == EVE_OK;
}

static void
take_layer(unpacker *from, const eve_exemplar *exemplar, eve_layer *layer)
{
    if (!take_fields(from, EVE_FIELDS_LAYER, layer) ||
        !judge(from, eve_layer_shape_fault(exemplar, layer)) ||
        !judge(from, eve_analysis_bytes(exemplar) > EVE_STORE_MAX_ANALYSIS_BYTES ? "size" : NULL))
        return;
    size_t n = layer->n_bands;
    layer->steadiness = take_array(from, n, sizeof(float));
    layer->amplitude = take_array(from, n, sizeof(float));
    layer->harmonics = take_array(from, 2 * n * eve_layer_knots(layer), sizeof(float));
    layer->gains = take_array(from, 2 * n * layer->n_rows, sizeof(int16_t));
    if (from->status == EVE_OK)
        judge(from, eve_layer_data_fault(layer));
}

/* Free the result even after a failure. */
static eve_exemplar *
take_exemplar(unpacker *from)
{
    eve_exemplar *exemplar = eve_exemplar_new();
    require_memory(from, exemplar);
    if (!exemplar)
        return NULL;
    take_fields(from, EVE_FIELDS_EXEMPLAR, exemplar);
    if (take_word(from, 1, "kind of exemplar")) {
        exemplar->info.instrument = &exemplar->instrument;
        take_fields(from, EVE_FIELDS_INSTRUMENT, &exemplar->instrument);
    }
    judge(from, eve_header_fault(exemplar));
    for (size_t i = 0; from->status == EVE_OK && i < exemplar->n_layers; i++)
        take_layer(from, exemplar, &exemplar->layers[i]);
    return exemplar;
}

static void
take_description(unpacker *from, eve_description *description)
{
    char name[EVE_MAX_NAME_BYTES + 1] = "", summary[EVE_MAX_SUMMARY_BYTES + 1] = "";
    take_text(from, name, sizeof name, "name");
    take_text(from, summary, sizeof summary, "summary");
    if (judge(from, eve_summary_fault(summary)))
        require_memory(from, eve_description_set_name(description, name) &&
                                 eve_description_set_summary(description, summary));
    for (size_t n = take_word(from, EVE_MAX_SETTINGS, "number of settings"); n > 0; n--) {
        char key[EVE_MAX_SETTING_NAME_BYTES + 1] = "";
        take_text(from, key, sizeof key, "setting");
        double value = take_number(from);
        if (judge(from, eve_next_setting_fault(description, key, value)))
            require_memory(from, eve_description_add_setting(description, key, value));
    }
}

/* NULL after a failure. */
static eve_style *
take_exemplars(unpacker *from)
{
    eve_exemplar *exemplars[EVE_PACKED_MAX_EXEMPLARS];
    size_t n = 0, n_wanted = take_word(from, EVE_PACKED_MAX_EXEMPLARS, "number of exemplars");
    judge(from, n_wanted > 0 ? NULL : "number of exemplars");
    while (from->status == EVE_OK && n < n_wanted)
        exemplars[n++] = take_exemplar(from);
    eve_style *style = NULL;
    if (judge(from, from->n_left == 0 ? NULL : "length"))
        require_memory(from, eve_style_adopt(exemplars, n, &style) == EVE_OK);
    else
        while (n > 0)
            eve_exemplar_free(exemplars[--n]);
    return style;
}

static eve_status
check_envelope(const unsigned char *bytes, size_t n_bytes, eve_error *error)
{
    if (n_bytes < EVE_PACKED_MAGIC_BYTES + 2 * EVE_PACKED_WORD_BYTES ||
        memcmp(bytes, EVE_PACKED_MAGIC, EVE_PACKED_MAGIC_BYTES) != 0)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "not an eve style; eve-db export --style NAME FILE.evestyle writes one");
    uint64_t version =
        eve_bytes_get(bytes + EVE_PACKED_MAGIC_BYTES, EVE_PACKED_WORD_BYTES, EVE_LITTLE_ENDIAN);
    if (version > EVE_PACKED_VERSION)
        return eve_fail(error, EVE_ERR_UNSUPPORTED,
                        "the style has format version %lu, and this release reads up to %d; "
                        "install a newer eve",
                        (unsigned long)version, EVE_PACKED_VERSION);
    size_t n_summed = n_bytes - EVE_PACKED_WORD_BYTES;
    if (version != EVE_PACKED_VERSION ||
        eve_bytes_get(bytes + n_summed, EVE_PACKED_WORD_BYTES, EVE_LITTLE_ENDIAN) !=
            eve_packed_checksum(bytes, n_summed))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the style is damaged or cut short; get a fresh copy");
    return EVE_OK;
}

eve_status
eve_style_from_bytes(const void *bytes, size_t n_bytes, eve_style **out, eve_error *error)
{
    *out = NULL;
    eve_status status = check_envelope(bytes, n_bytes, error);
    if (status != EVE_OK)
        return status;
    unpacker from = {bytes, n_bytes - EVE_PACKED_WORD_BYTES, EVE_OK, error};
    take(&from, EVE_PACKED_MAGIC_BYTES + EVE_PACKED_WORD_BYTES);
    eve_description description = eve_description_empty();
    take_description(&from, &description);
    *out = take_exemplars(&from);
    if (*out) {
        description.info.instrument = (*out)->description.info.instrument;
        (*out)->description = description;
    } else {
        eve_description_clear(&description);
    }
    return from.status;
}
