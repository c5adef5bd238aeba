#include "import/text/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "curve/limits.h"
#include "dsp/maths.h"

/* Remove a byte-order mark, and name the encoding if it is one of the wide ones. */
static const char *
take_wide_encoding(eve_span *bytes)
{
    static const struct {
        eve_span mark;
        const char *encoding;
    } marks[] = {
        {{"\xFF\xFE\0\0", 4}, "UTF-32LE"}, {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
        {{"\xFF\xFE", 2}, "UTF-16LE"},     {{"\xFE\xFF", 2}, "UTF-16BE"},
        {{"\xEF\xBB\xBF", 3}, NULL},
    };
    for (size_t i = 0; i < EVE_COUNT(marks); i++) {
        eve_span mark = marks[i].mark;
        if (bytes->length >= mark.length && memcmp(bytes->at, mark.at, mark.length) == 0) {
            *bytes = eve_span_after(*bytes, mark.length);
            return marks[i].encoding;
        }
    }
    /* With no mark, UTF-16 shows itself by the zero half of each ASCII character. */
    size_t n_probed = eve_min_size(bytes->length, 512), n_zeros[2] = {0, 0};
    for (size_t i = 0; i < n_probed; i++)
        n_zeros[i % 2] += bytes->at[i] == '\0';
    if (4 * n_zeros[1] > n_probed && n_zeros[1] > 8 * n_zeros[0])
        return "UTF-16LE";
    if (4 * n_zeros[0] > n_probed && n_zeros[0] > 8 * n_zeros[1])
        return "UTF-16BE";
    return NULL;
}

static bool
is_ascii(eve_span bytes)
{
    unsigned char all = 0;
    for (size_t i = 0; i < bytes.length; i++)
        all |= (unsigned char)bytes.at[i];
    return all < 0x80;
}

/* Kana, or a common kanji, in Shift-JIS. In Western text these bytes are rare punctuation. A wrong
 * guess can only garble words: digits, separators and line ends are the same in both. */
static bool
looks_japanese(eve_span bytes)
{
    const unsigned char *b = (const unsigned char *)bytes.at;
    for (size_t i = 0; i + 1 < bytes.length; i++)
        if ((b[i] >= 0x81 && b[i] <= 0x83) || (b[i] >= 0x88 && b[i] <= 0x9F && b[i + 1] >= 0x80))
            return true;
    return false;
}

/* Fails with EVE_ERR_FORMAT if the bytes are not in this encoding. */
static eve_status
convert(eve_span bytes, const char *encoding, char *buffer, size_t size, eve_span *text,
        eve_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        if (errno == ENOMEM)
            return eve_fail_nomem(error);
        return eve_fail(error, EVE_ERR_UNSUPPORTED,
                        "this system cannot decode %s; save the file as UTF-8", encoding);
    }
    char *in = (char *)bytes.at, *out = buffer;
    int cause = iconv(converter, &in, &bytes.length, &out, &size) == (size_t)-1 ? errno : 0;
    iconv_close(converter);
    if (cause == E2BIG)
        return eve_fail(error, EVE_ERR_LIMIT, "its text is past the limit of %d MiB",
                        EVE_MAX_FILE_MIB);
    if (cause)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "its %s text is damaged or cut short; save it again as UTF-8", encoding);
    *text = (eve_span){buffer, (size_t)(out - buffer)};
    return EVE_OK;
}

static eve_status
to_utf8(eve_span bytes, eve_span *text, char **storage, eve_error *error)
{
    const char *wide = take_wide_encoding(&bytes);
    if (!wide && is_ascii(bytes)) {
        *text = bytes;
        return EVE_OK;
    }
    /* No byte becomes more than three. */
    size_t size = eve_min_size(3 * bytes.length + 1, (size_t)EVE_MAX_FILE_MIB << 20);
    if (!(*storage = malloc(size)))
        return eve_fail_nomem(error);
    if (wide)
        return convert(bytes, wide, *storage, size, text, error);

    const char *const guesses[] = {"UTF-8", looks_japanese(bytes) ? "CP932" : NULL, "CP1252",
                                   "ISO-8859-1"};
    eve_status status = EVE_ERR_FORMAT;
    for (size_t i = 0; i < EVE_COUNT(guesses) && status == EVE_ERR_FORMAT; i++)
        if (guesses[i])
            status = convert(bytes, guesses[i], *storage, size, text, error);
    return status;
}

eve_status
eve_text_decode(eve_span bytes, eve_span *text, char **storage, eve_error *error)
{
    *storage = NULL;
    eve_status status = to_utf8(bytes, text, storage, error);
    if (status)
        return status;
    /* DOS programs end a file with Ctrl-Z, and some others pad it with zeros. */
    while (text->length > 0 && strchr("\x1A", text->at[text->length - 1]))
        text->length--;
    if (eve_span_has(*text, '\0'))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "it is neither text nor a .frq file; save the curve as CSV text");
    return EVE_OK;
}

bool
eve_lines_next(eve_lines *lines)
{
    while (lines->rest.length > 0) {
        eve_span line = {lines->rest.at, 0};
        while (line.length < lines->rest.length && line.at[line.length] != '\n' &&
               line.at[line.length] != '\r')
            line.length++;
        lines->rest = eve_span_after(lines->rest, line.length);
        eve_span_take_prefix(&lines->rest, "\r");
        eve_span_take_prefix(&lines->rest, "\n");
        lines->number++;
        lines->line = line;
        if (eve_span_trim(line).length > 0)
            return true;
    }
    return false;
}

void
eve_error_locate(eve_error *error, const char *place)
{
    if (!error)
        return;
    eve_error cause = *error;
    eve_error_set(error, "%s: %s", place, cause.message);
}

void
eve_error_locate_line(eve_error *error, size_t line)
{
    char place[32];
    snprintf(place, sizeof place, "line %zu", line);
    eve_error_locate(error, place);
}
