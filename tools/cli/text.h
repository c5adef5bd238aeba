/* Numbers, paths and messages as text. Nothing here prints. */
#ifndef EVE_TOOLS_CLI_TEXT_H
#define EVE_TOOLS_CLI_TEXT_H

#include "base/system.h"
#include "eve.h"

#include <stdarg.h>

/* The whole text as a finite decimal number with a point: no spaces, hexadecimal, inf or nan. */
bool text_to_number(const char *text, double *out);

/* The whole text as decimal digits. */
bool text_to_whole(const char *text, uint64_t *out);

/* These return new strings, or NULL when out of memory. */
char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *text_format_list(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
char *text_shell_quote(const char *word);

/* Quoted, and with "./" in front if a program might take it for an option or an address. */
char *text_shell_quote_path(const char *path);

/* Words between commas, for a message. Start from {0}; a list that grows too long ends in "...". */
typedef struct {
    char text[800];
    size_t count;
    bool is_full;
} text_list;

void text_list_add(text_list *list, const char *word);

/* The name's extension with its dot, or the empty end of the path if it has none. */
const char *path_extension(const char *path);

/* Write the message. One that is too long is cut between characters. */
void error_set(eve_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Set the message and give false, for `return error_fail(error, "...")`. */
#define error_fail(error, ...) (error_set(error, __VA_ARGS__), false)
#define error_nomem(error) error_fail(error, "out of memory")

#endif
