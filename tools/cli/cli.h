/* What every command says: messages, bad usage, --help and --version.
 *
 * Beside this, the folder has the values of shared options (effect.h, setting.h, stretch.h), output
 * for people and for programs (terminal.h, character.h, json.h), and files that appear whole or not
 * at all (outfile.h, over temporary.h). None of it runs on an audio thread. No command calls
 * setlocale, so printf writes numbers the same way everywhere. */
#ifndef EVE_TOOLS_CLI_CLI_H
#define EVE_TOOLS_CLI_CLI_H

#include <getopt.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    CLI_OK = 0,
    CLI_FAILED = 1,
    CLI_BAD_USAGE = 2,
};

/* Each program defines this: const char cli_name[] = "eve-morph"; */
extern const char cli_name[];

/* One line on standard error, after the program's name, cleaned as terminal.h describes. Safe
 * from several threads. */
void cli_say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_say_usage(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Say it and give the exit status, for `return cli_fail("%s", error.message)`.
 * Macros, so that static analysis sees the status. */
#define cli_fail(...) (cli_say(__VA_ARGS__), CLI_FAILED)
#define cli_bad_usage(...) (cli_say_usage(__VA_ARGS__), CLI_BAD_USAGE)

/* Report what getopt_long refused, given the '?' or ':' that it returned. Its option string must
 * start with ':', and options with no short form must have values above 255. */
int cli_bad_option(int returned, char *const *argv);

/* Print to standard output and give the exit status. */
int cli_help(const char *text);
int cli_version(void);

/* Flush standard output: gives status, or CLI_FAILED with a message if the output was lost. */
int cli_finish(int status);

/* Read an option's value. On false, bad usage has been reported: exit with CLI_BAD_USAGE. */
bool cli_number(const char *option, const char *text, double min, double max, double *out);
bool cli_whole(const char *option, const char *text, uint64_t min, uint64_t max, uint64_t *out);

#endif
