#include "config.h"

#include "cli/text.h"

#include "base/encoding.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_NUMBER_BYTES 512

/* With full-width digits as ASCII. False if it is too long for any number. */
static bool
narrow(const char *typed, char text[MAX_NUMBER_BYTES + 1])
{
    size_t length = eve_narrow_text(typed, strlen(typed), text, MAX_NUMBER_BYTES);
    text[length] = '\0';
    return length < MAX_NUMBER_BYTES;
}

bool
text_to_number(const char *typed, double *out)
{
    char text[MAX_NUMBER_BYTES + 1];
    if (!narrow(typed, text) || !*text || text[strspn(text, "0123456789+-.eE")])
        return false;
    char *end;
    double value = strtod(text, &end);
    if (*end || !isfinite(value))
        return false;
    *out = value;
    return true;
}

bool
text_to_whole(const char *typed, uint64_t *out)
{
    char text[MAX_NUMBER_BYTES + 1];
    if (!narrow(typed, text) || !*text || text[strspn(text, "0123456789")])
        return false;
    errno = 0;
    unsigned long long value = strtoull(text, NULL, 10);
    if (errno)
        return false;
    *out = value;
    return true;
}

char *
text_format_list(const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (text)
        vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *
text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_format_list(format, arguments);
    va_end(arguments);
    return text;
}

char *
text_shell_quote(const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,";
    if (*word && !word[strspn(word, plain)])
        return strdup(word);
    /* Where a backslash parts folders, the shell knows only these quotes, which no name holds. */
    if (eve_is_separator('\\'))
        return text_format("\"%s\"", word);
    char *quoted = malloc(4 * strlen(word) + 3);
    if (!quoted)
        return NULL;
    char *end = quoted;
    *end++ = '\'';
    for (; *word; word++) {
        for (const char *escape = *word == '\'' ? "'\\'" : ""; *escape; escape++)
            *end++ = *escape;
        *end++ = *word;
    }
    *end++ = '\'';
    *end = '\0';
    return quoted;
}

char *
text_shell_quote_path(const char *path)
{
    bool misleads =
        eve_path_root(path) == 0 && (path[0] == '-' || path[strcspn(path, ":/")] == ':');
    char *safe = text_format("%s%s", misleads ? "./" : "", path);
    char *quoted = safe ? text_shell_quote(safe) : NULL;
    free(safe);
    return quoted;
}

void
text_list_add(text_list *list, const char *word)
{
    size_t used = strlen(list->text), room = sizeof list->text - used;
    if (!list->is_full) {
        list->is_full = strlen(word) + sizeof ", , ..." > room;
        snprintf(list->text + used, room, "%s%s", used ? ", " : "", list->is_full ? "..." : word);
    }
    list->count++;
}

const char *
path_extension(const char *path)
{
    const char *name = eve_path_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

void
error_set(eve_error *error, const char *format, ...)
{
    if (!error)
        return;
    /* Through a copy, so that the old message may be an argument. */
    char text[sizeof error->message + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    size_t length = strnlen(text, sizeof error->message - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80)
        length--;
    memcpy(error->message, text, length);
    error->message[length] = '\0';
}
