#include "base/encoding.h"

#include <errno.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/system.h"

enum {
    SHIFT_JIS = 932,
    WESTERN = 1252,
    PROBED_BYTES = 512,
    FIRST_HIGH_SURROGATE = 0xD800,
    FIRST_LOW_SURROGATE = 0xDC00,
    SURROGATES_END = 0xE000,
    LAST_CHARACTER = 0x10FFFF,
    FULL_WIDTH_SHIFT = 0xFEE0, /* from ASCII's printed characters to their full-width forms */
};

typedef struct {
    const unsigned char *at;
    size_t n_bytes;
    size_t unit_bytes; /* 2 for UTF-16, 4 for UTF-32, else 1 */
    eve_byte_order order;
} source;

static bool
is_character(uint32_t c)
{
    return c <= LAST_CHARACTER && (c < FIRST_HIGH_SURROGATE || c >= SURROGATES_END);
}

static size_t
utf8_length(uint32_t c)
{
    return c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
}

static char *
put_utf8(char *out, uint32_t c)
{
    static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = utf8_length(c);
    for (size_t i = length - 1; i > 0; i--, c >>= 6)
        out[i] = (char)(0x80 | (c & 0x3F));
    out[0] = (char)(leads[length] | c);
    return out + length;
}

/* Read the first of n_bytes >= 1 and give its length; 0 if it is not UTF-8. */
static size_t
get_utf8(const unsigned char *at, size_t n_bytes, uint32_t *c)
{
    *c = at[0];
    if (*c < 0x80)
        return 1;
    size_t length = *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : 4;
    if (*c < 0xC0 || *c >= 0xF8 || length > n_bytes)
        return 0;
    *c &= 0x7Fu >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        *c = *c << 6 | (at[i] & 0x3Fu);
    }
    return is_character(*c) && utf8_length(*c) == length ? length : 0;
}

/* The terminator cannot continue a character, so nothing past it is read. */
size_t
eve_utf8_length(const char *text)
{
    uint32_t c;
    return get_utf8((const unsigned char *)text, SIZE_MAX, &c);
}

static bool
is_utf8(source in)
{
    uint32_t c;
    size_t i = 0, length = 1;
    for (; i < in.n_bytes && length > 0; i += length)
        length = get_utf8(in.at + i, in.n_bytes - i, &c);
    return length > 0;
}

/* Find the size and order of the units, and pass over a byte-order mark. */
static source
open_source(const unsigned char *at, size_t n_bytes)
{
    static const struct {
        char bytes[5];
        size_t n_bytes, unit_bytes;
        eve_byte_order order;
    } marks[] = {
        {"\xFF\xFE\0\0", 4, 4, EVE_LITTLE_ENDIAN}, {"\0\0\xFE\xFF", 4, 4, EVE_BIG_ENDIAN},
        {"\xFF\xFE", 2, 2, EVE_LITTLE_ENDIAN},     {"\xFE\xFF", 2, 2, EVE_BIG_ENDIAN},
        {"\xEF\xBB\xBF", 3, 1, EVE_BIG_ENDIAN},
    };
    for (size_t i = 0; i < EVE_COUNT(marks); i++) {
        size_t length = marks[i].n_bytes;
        if (n_bytes >= length && memcmp(at, marks[i].bytes, length) == 0)
            return (source){at + length, n_bytes - length, marks[i].unit_bytes, marks[i].order};
    }
    /* With no mark, UTF-16 shows itself by the zero half of each ASCII character. */
    size_t n_probed = n_bytes < PROBED_BYTES ? n_bytes : PROBED_BYTES, n_zeros[2] = {0, 0};
    for (size_t i = 0; i < n_probed; i++)
        n_zeros[i % 2] += at[i] == 0;
    size_t half = n_zeros[1] > n_zeros[0];
    bool is_wide = 4 * n_zeros[half] > n_probed && n_zeros[half] > 8 * n_zeros[!half];
    return (source){at, n_bytes, is_wide ? 2 : 1, half ? EVE_LITTLE_ENDIAN : EVE_BIG_ENDIAN};
}

/* These write UTF-8 and give its length, or -1 with errno as eve_from_code_page does. */

static ptrdiff_t
from_units(source in, char *text)
{
    char *out = text;
    size_t i = 0;
    for (; i + in.unit_bytes <= in.n_bytes; i += in.unit_bytes) {
        uint32_t c = (uint32_t)eve_bytes_get(in.at + i, in.unit_bytes, in.order);
        if (in.unit_bytes == 2 && c >> 10 == FIRST_HIGH_SURROGATE >> 10 && i + 4 <= in.n_bytes) {
            i += 2;
            uint32_t low = (uint32_t)eve_bytes_get(in.at + i, 2, in.order);
            if (low >> 10 == FIRST_LOW_SURROGATE >> 10)
                c = 0x10000 + ((c & 0x3FF) << 10 | (low & 0x3FF));
        }
        if (!is_character(c))
            break;
        out = put_utf8(out, c);
    }
    errno = EILSEQ;
    return i == in.n_bytes ? out - text : -1;
}

/* Kana, or a common kanji, in Shift-JIS. In Western text these bytes are rare punctuation. A wrong
 * guess can only garble words: digits, separators and line ends are the same in both. */
static bool
looks_japanese(source in)
{
    const unsigned char *b = in.at;
    for (size_t i = 0; i + 1 < in.n_bytes; i++)
        if ((b[i] >= 0x81 && b[i] <= 0x83) || (b[i] >= 0x88 && b[i] <= 0x9F && b[i + 1] >= 0x80))
            return true;
    return false;
}

/* The last resort is Latin-1, in which any byte is a character. */
static ptrdiff_t
from_code_page(source in, char *text, size_t room)
{
    static const unsigned pages[] = {SHIFT_JIS, WESTERN};
    for (size_t i = !looks_japanese(in); i < EVE_COUNT(pages); i++) {
        ptrdiff_t length =
            eve_from_code_page(pages[i], (const char *)in.at, in.n_bytes, text, room);
        if (length >= 0 || errno != EILSEQ)
            return length;
    }
    return from_units(in, text);
}

static eve_status
explain(source in, int cause, eve_error *error)
{
    if (cause == ENOMEM)
        return eve_fail_nomem(error);
    if (cause == EILSEQ)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "its UTF-%zu text is damaged or cut short; save it again as UTF-8",
                        8 * in.unit_bytes);
    return eve_fail(error, EVE_ERR_UNSUPPORTED,
                    "its text is in a code page that this system cannot decode; save it as UTF-8");
}

/* DOS programs end a file with Ctrl-Z, and some others pad it with zeros. */
static eve_status
terminate(char *text, size_t length, eve_error *error)
{
    while (length > 0 && (text[length - 1] == '\x1A' || text[length - 1] == '\0'))
        length--;
    text[length] = '\0';
    if (strlen(text) < length)
        return eve_fail(error, EVE_ERR_FORMAT, "it is not plain text; save it as UTF-8 text");
    return EVE_OK;
}

eve_status
eve_decode_text(const void *bytes, size_t n_bytes, char **text, eve_error *error)
{
    source in = open_source(bytes, n_bytes);
    bool is_ready = in.unit_bytes == 1 && is_utf8(in);
    size_t room = is_ready ? in.n_bytes : 3 * (in.n_bytes / in.unit_bytes) + in.n_bytes / 4;
    *text = n_bytes < SIZE_MAX / 4 ? malloc(room + 1) : NULL;
    if (!*text)
        return eve_fail_nomem(error);
    ptrdiff_t length = (ptrdiff_t)in.n_bytes;
    if (!is_ready)
        length = in.unit_bytes == 1 ? from_code_page(in, *text, room) : from_units(in, *text);
    else if (length > 0)
        memcpy(*text, in.at, in.n_bytes);
    eve_status status =
        length < 0 ? explain(in, errno, error) : terminate(*text, (size_t)length, error);
    if (status) {
        free(*text);
        *text = NULL;
    }
    return status;
}

size_t
eve_narrow_text(const char *text, size_t n_bytes, char *out, size_t room)
{
    size_t n_written = 0;
    for (size_t i = 0; i < n_bytes && n_written < room; n_written++) {
        uint32_t c;
        size_t length = get_utf8((const unsigned char *)text + i, n_bytes - i, &c);
        bool is_wide = length > 0 && c >= '!' + FULL_WIDTH_SHIFT && c <= '~' + FULL_WIDTH_SHIFT;
        out[n_written] = (char)(is_wide ? (char)(c - FULL_WIDTH_SHIFT) : text[i]);
        i += is_wide ? length : 1;
    }
    return n_written;
}
