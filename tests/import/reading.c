#include "import/reading.h"

#include <math.h>
#include <stdio.h>

#include "base/bytes.h"
#include "base/system.h"

enum {
    PATH_BYTES = 4096,
    FILE_BYTES = 16384,
};

eve_curve *
curve_from_bytes(eve_span bytes, eve_curve_kind kind, const char *track)
{
    eve_curve *curve;
    eve_error error;
    if (eve_curve_from_bytes(kind, bytes.at, bytes.length, track, 0, &curve, &error))
        fail_msg("%.*s\ngave: %s", EVE_SHOW(bytes), error.message);
    return curve;
}

eve_curve *
curve_from_text(const char *text, eve_curve_kind kind)
{
    return curve_from_bytes(eve_span_of(text), kind, NULL);
}

void
assert_refused(eve_span bytes, eve_curve_kind kind, const char *track, eve_status status,
               const char *words)
{
    eve_curve *curve;
    eve_error error = {""};
    eve_status found = eve_curve_from_bytes(kind, bytes.at, bytes.length, track, 0, &curve, &error);
    if (found != status || !strstr(error.message, words))
        fail_msg("%.*s\ngave %d '%s', not %d '%s'", EVE_SHOW(bytes), found, error.message, status,
                 words);
    assert_null(curve);
}

void
check_curve(eve_curve *curve, const double *pairs, size_t n_numbers)
{
    for (size_t i = 0; i + 1 < n_numbers; i += 2) {
        double value = eve_curve_value(curve, pairs[i]), wanted = pairs[i + 1];
        /* Only an exact 0 leaves the audio untouched. */
        if (!(fabs(value - wanted) <= (wanted == 0 ? 0 : 1e-6)))
            fail_msg("at %.9g s the curve is %.9g, not %.9g", pairs[i], value, wanted);
    }
    eve_curve_free(curve);
}

const char *
sample_path(const char *name)
{
    static char path[PATH_BYTES];
    const char *top = getenv("top_srcdir");
    snprintf(path, sizeof path, "%s/tests/fuzz/seeds/%s", top ? top : ".", name);
    return path;
}

const char *
corpus_path(const char *name)
{
    static char path[PATH_BYTES];
    const char *corpus = getenv("EVE_CORPUS");
    if (corpus && *corpus)
        snprintf(path, sizeof path, "%s/%s", corpus, name);
    else
        skip();
    return path;
}

eve_span
edited_file(const char *path, const char *from, const char *to)
{
    static char edited[2 * FILE_BYTES];
    char text[FILE_BYTES] = "";
    FILE *file = eve_fopen(path, "r");
    assert_non_null(file);
    assert_in_range(fread(text, 1, sizeof text - 1, file), 1, sizeof text - 2);
    fclose(file);
    const char *found = strstr(text, from);
    assert_non_null(found);
    snprintf(edited, sizeof edited, "%.*s%s%s", (int)(found - text), text, to,
             found + strlen(from));
    return eve_span_of(edited);
}

/* Find a character's one or two bytes in a code page by trying them all. */
static unsigned char *
put_in_code_page(unsigned char *out, unsigned page, eve_span character)
{
    for (unsigned code = 1; code <= UINT16_MAX; code++) {
        char text[8];
        unsigned char *end = eve_bytes_put(out, code > UINT8_MAX ? 2 : 1, EVE_BIG_ENDIAN, code);
        ptrdiff_t length =
            eve_from_code_page(page, (char *)out, (size_t)(end - out), text, sizeof text);
        if (length == (ptrdiff_t)character.length && !memcmp(text, character.at, character.length))
            return end;
        if (code == UINT8_MAX)
            code = 0x8100; /* the first with two bytes */
    }
    fail_msg("code page %u lacks %.*s", page, EVE_SHOW(character));
    return out;
}

static unsigned char *
put_character(unsigned char *out, const char *encoding, eve_span character)
{
    if (strncmp(encoding, "CP", 2) == 0)
        return put_in_code_page(out, (unsigned)strtoul(encoding + 2, NULL, 10), character);
    uint32_t c = (unsigned char)character.at[0] & (0xFFu >> character.length);
    for (size_t i = 1; i < character.length; i++)
        c = c << 6 | (character.at[i] & 0x3F);
    eve_byte_order order = strstr(encoding, "BE") ? EVE_BIG_ENDIAN : EVE_LITTLE_ENDIAN;
    if (strstr(encoding, "32"))
        return eve_bytes_put(out, 4, order, c);
    if (c <= UINT16_MAX)
        return eve_bytes_put(out, 2, order, c);
    out = eve_bytes_put(out, 2, order, 0xD800 + ((c - 0x10000) >> 10));
    return eve_bytes_put(out, 2, order, 0xDC00 + (c & 0x3FF));
}

eve_span
encoded(const char *text, const char *encoding)
{
    unsigned char *bytes = malloc(4 * strlen(text) + 4), *out = bytes;
    assert_non_null(bytes);
    if (strcmp(encoding, "UTF-16") == 0 || strcmp(encoding, "UTF-32") == 0)
        out = put_character(out, encoding, eve_span_of("\uFEFF"));
    while (*text) {
        eve_span character = {text, 1};
        while ((*++text & 0xC0) == 0x80)
            character.length++;
        out = put_character(out, encoding, character);
    }
    return (eve_span){(char *)bytes, (size_t)(out - bytes)};
}
