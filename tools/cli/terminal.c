#include "config.h"

#include "cli/terminal.h"

#include "base/encoding.h"
#include "cli/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

size_t
terminal_printable_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    bool is_control = c[0] < ' ' || c[0] == 0x7F || (c[0] == 0xC2 && c[1] < 0xA0);
    return is_control ? 0 : eve_utf8_length(text);
}

static void
print(FILE *out, const char *text)
{
    while (*text) {
        size_t length = terminal_printable_length(text);
        if (length == 0)
            fputc('?', out);
        fwrite(text, 1, length, out);
        text += length > 0 ? length : 1;
    }
}

void
terminal_printf(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_format_list(format, arguments);
    va_end(arguments);
    bool ends_line = *format && format[strlen(format) - 1] == '\n';
    if (text && ends_line)
        text[strlen(text) - 1] = '\0';
    print(out, text ? text : "(out of memory)");
    if (ends_line)
        fputc('\n', out);
    free(text);
}

/* wcwidth would need a locale. U+3000 to U+D7FF, the kana, ideographs and hangul in which many
 * voice banks are named, take two columns. */
int
terminal_columns(const char *text)
{
    int n_columns = 0;
    while (*text) {
        size_t length = terminal_printable_length(text);
        unsigned char lead = (unsigned char)*text;
        n_columns += length == 3 && lead >= 0xE3 && lead <= 0xED ? 2 : 1;
        text += length > 0 ? length : 1;
    }
    return n_columns;
}

void
terminal_print_cell(FILE *out, const char *text, int n_columns)
{
    print(out, text);
    for (int column = terminal_columns(text); column < n_columns; column++)
        fputc(' ', out);
}

void
terminal_clean_message(char *text)
{
    while (*text) {
        size_t length = terminal_printable_length(text);
        if (length == 0 && strncmp(text, "\n  ", 3) != 0)
            *text = '?';
        text += length > 0 ? length : 1;
    }
}
