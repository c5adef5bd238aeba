#include "import/reading.h"

#include <iconv.h>
#include <math.h>
#include <stdio.h>

#include "import/formats.h"

enum {
    PATH_BYTES = 4096,
    FILE_BYTES = 16384,
};

eve_curve *
curve_from_bytes(eve_span bytes, eve_curve_kind kind, const char *track)
{
    eve_curve *curve;
    eve_error error;
    if (eve_read_any(bytes, kind, track, &curve, &error))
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
    eve_status found = eve_read_any(bytes, kind, track, &curve, &error);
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
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_in_range(fread(text, 1, sizeof text - 1, file), 1, sizeof text - 2);
    fclose(file);
    const char *found = strstr(text, from);
    assert_non_null(found);
    snprintf(edited, sizeof edited, "%.*s%s%s", (int)(found - text), text, to,
             found + strlen(from));
    return eve_span_of(edited);
}

eve_span
encoded(const char *text, const char *encoding)
{
    size_t n_left = strlen(text), room = 4 * n_left + 4;
    char *bytes = malloc(room), *in = (char *)text, *out = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &n_left, &out, &room), 0);
    iconv_close(converter);
    return (eve_span){bytes, (size_t)(out - bytes)};
}
