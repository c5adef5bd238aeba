#include "import/text/span.h"

#include "base/memory.h"

static size_t
whole_characters(eve_span span, size_t most_bytes)
{
    if (span.length <= most_bytes)
        return span.length;
    while (most_bytes > 0 && ((unsigned char)span.at[most_bytes] & 0xC0) == 0x80)
        most_bytes--;
    return most_bytes;
}

int
eve_span_shown_length(eve_span span)
{
    return (int)whole_characters(span, 60);
}

void
eve_span_copy(eve_span span, char *buffer, size_t size)
{
    size_t length = whole_characters(span, size - 1);
    if (length > 0)
        memcpy(buffer, span.at, length);
    buffer[length] = '\0';
}

static bool
is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

/* Remove one space of another script or width from either end. */
static bool
take_wide_space(eve_span *span)
{
    static const char *const spaces[] = {"\u00A0", "\u2009", "\u200B",
                                         "\u202F", "\u3000", "\uFEFF"};
    if (span->length < 2 || !((span->at[0] | span->at[span->length - 1]) & 0x80))
        return false;
    for (size_t i = 0; i < EVE_COUNT(spaces); i++)
        if (eve_span_take_prefix(span, spaces[i]) || eve_span_take_suffix(span, spaces[i]))
            return true;
    return false;
}

eve_span
eve_span_trim(eve_span span)
{
    do {
        while (span.length > 0 && is_blank(span.at[0]))
            span = eve_span_after(span, 1);
        while (span.length > 0 && is_blank(span.at[span.length - 1]))
            span.length--;
    } while (take_wide_space(&span));
    return span;
}

static int
lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool
eve_span_starts(eve_span span, const char *prefix)
{
    for (size_t i = 0; prefix[i]; i++)
        if (i == span.length || lower(span.at[i]) != lower(prefix[i]))
            return false;
    return true;
}

bool
eve_span_is(eve_span span, const char *word)
{
    return span.length == strlen(word) && eve_span_starts(span, word);
}

bool
eve_span_contains(eve_span span, const char *word)
{
    for (size_t i = 0; i < span.length; i++)
        if (eve_span_starts(eve_span_after(span, i), word))
            return true;
    return false;
}

bool
eve_span_take_prefix(eve_span *span, const char *prefix)
{
    if (!eve_span_starts(*span, prefix))
        return false;
    *span = eve_span_after(*span, strlen(prefix));
    return true;
}

bool
eve_span_take_suffix(eve_span *span, const char *suffix)
{
    size_t length = strlen(suffix);
    if (length > span->length ||
        !eve_span_starts(eve_span_after(*span, span->length - length), suffix))
        return false;
    span->length -= length;
    return true;
}

eve_span
eve_span_take_digits(eve_span *span)
{
    eve_span digits = {span->at, 0};
    while (digits.length < span->length && eve_is_digit(digits.at[digits.length]))
        digits.length++;
    *span = eve_span_after(*span, digits.length);
    return digits;
}

bool
eve_span_take_pattern(eve_span *span, const char *pattern)
{
    eve_span rest = *span;
    for (; *pattern; pattern++)
        if (*pattern == '9' ? eve_span_take_digits(&rest).length == 0
                            : !eve_span_take_prefix(&rest, (char[]){*pattern, '\0'}))
            return false;
    *span = rest;
    return true;
}

bool
eve_span_is_made_of(eve_span span, const char *characters)
{
    for (size_t i = 0; i < span.length; i++)
        if (!span.at[i] || !strchr(characters, span.at[i]))
            return false;
    return true;
}

eve_span
eve_span_cut(eve_span *rest, char separator)
{
    eve_span head = {rest->at, 0};
    while (head.length < rest->length && head.at[head.length] != separator)
        head.length++;
    *rest = eve_span_after(*rest, head.length + (head.length < rest->length));
    return head;
}

static bool
take_blank(eve_span *span)
{
    if (span->length == 0 || !is_blank(span->at[0]))
        return eve_span_take_prefix(span, "\u3000");
    *span = eve_span_after(*span, 1);
    return true;
}

eve_span
eve_span_word(eve_span *rest)
{
    while (take_blank(rest))
        continue;
    eve_span word = {rest->at, 0};
    for (eve_span next = *rest; next.length > 0 && !take_blank(&next); word.length++)
        next = *rest = eve_span_after(*rest, 1);
    return word;
}
