/* Pieces of UTF-8 text, handled without regard to the locale. */
#ifndef EVE_IMPORT_TEXT_SPAN_H
#define EVE_IMPORT_TEXT_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *at;
    size_t length;
} eve_span;

/* The two arguments of "%.*s", cut to a length that suits a message. */
#define EVE_SHOW(span) eve_span_shown_length(span), (span).at
int eve_span_shown_length(eve_span span);

static inline eve_span
eve_span_of(const char *text)
{
    return (eve_span){text, strlen(text)};
}

static inline eve_span
eve_span_after(eve_span span, size_t n_bytes)
{
    return (eve_span){span.at + n_bytes, span.length - n_bytes};
}

static inline bool
eve_span_has(eve_span span, char c)
{
    return span.length > 0 && memchr(span.at, c, span.length);
}

/* For the signature of a binary file, in which case counts. */
static inline bool
eve_span_begins(eve_span span, const char *signature)
{
    size_t length = strlen(signature);
    return span.length >= length && memcmp(span.at, signature, length) == 0;
}

static inline bool
eve_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool
eve_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Without white space at either end, counting the no-break and ideographic spaces. */
eve_span eve_span_trim(eve_span span);

/* Comparisons in which the case of ASCII letters does not count. */
bool eve_span_is(eve_span span, const char *word);
bool eve_span_starts(eve_span span, const char *prefix);
bool eve_span_contains(eve_span span, const char *word);

/* Remove the prefix or suffix, in any case, and say whether it was there. */
bool eve_span_take_prefix(eve_span *span, const char *prefix);
bool eve_span_take_suffix(eve_span *span, const char *suffix);

/* The same for a prefix in which each 9 stands for a run of digits. */
bool eve_span_take_pattern(eve_span *span, const char *pattern);

/* Take the digits at the start, which may be none. */
eve_span eve_span_take_digits(eve_span *span);

bool eve_span_is_made_of(eve_span span, const char *characters);

/* Take the text before the first separator, or all of it, and leave what follows the separator. */
eve_span eve_span_cut(eve_span *rest, char separator);

/* Take the next run of characters other than tabs and spaces of either width; empty at the end. */
eve_span eve_span_word(eve_span *rest);

/* Copy as many whole characters as fit, and a terminator. */
void eve_span_copy(eve_span span, char *buffer, size_t size);

#endif
