/* Text from files, databases and the command line, made safe to show. Each control character (C0,
 * DEL and C1) and each byte that is not UTF-8 is shown as '?', so that no such text can move the
 * cursor or give a terminal orders. The messages of cli.h pass through here by themselves. */
#ifndef EVE_TOOLS_CLI_TERMINAL_H
#define EVE_TOOLS_CLI_TERMINAL_H

#include <stdio.h>

/* As fprintf, for one line or a part of one: a line end is kept only where the format ends in one.
 */
void terminal_printf(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The text, then spaces up to this many columns. */
void terminal_print_cell(FILE *out, const char *text, int n_columns);
int terminal_columns(const char *text);

/* In place. A message may go on in an indented line, so a line end before two spaces is kept. */
void terminal_clean_message(char *text);

/* The length of the character that text starts with; 0 if it would be shown as '?'. */
size_t terminal_printable_length(const char *text);

#endif
