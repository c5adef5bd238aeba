#include "config.h"

#include "cli/cli.h"

#include "cli/terminal.h"
#include "cli/text.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* One write for the whole line, so that lines from threads and processes do not mix. */
static void say(const char *kind, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void
say(const char *kind, const char *format, va_list arguments)
{
    char text[8192];
    vsnprintf(text, sizeof text, format, arguments);
    terminal_clean_message(text);
    fprintf(stderr, "%s: %s%s\n", cli_name, kind, text);
    fflush(stderr);
}

void
cli_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

void
cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}

void
cli_say_usage(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try '%s --help'.\n", cli_name);
    fflush(stderr);
}

int
cli_bad_option(int returned, char *const *argv)
{
    const char *word = argv[optind - 1];
    if (returned == ':')
        return cli_bad_usage("%s needs a value", word);
    if (optopt > UCHAR_MAX)
        return cli_bad_usage("%.*s takes no value", (int)strcspn(word, "="), word);
    if (optopt > ' ' && optopt <= '~')
        return cli_bad_usage("unknown option -%c", optopt);
    if (optopt != 0)
        return cli_bad_usage("unknown option; write ./ before a file name that starts with -");
    return cli_bad_usage("unknown or ambiguous option %s", word);
}

int
cli_help(const char *text)
{
    fputs(text, stdout);
    return cli_finish(CLI_OK);
}

int
cli_version(void)
{
    printf("%s %s\n", cli_name, PACKAGE_VERSION);
    return cli_finish(CLI_OK);
}

int
cli_finish(int status)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        return cli_fail("cannot write to standard output: %s", strerror(errno));
    return status;
}

bool
cli_number(const char *option, const char *text, double min, double max, double *out)
{
    double value;
    if (!text_to_number(text, &value) || value < min || value > max) {
        cli_say_usage("%s takes a number from %g to %g%s, not '%s'", option, min, max,
                      strchr(text, ',') ? ", with a decimal point" : "", text);
        return false;
    }
    *out = value;
    return true;
}

bool
cli_whole(const char *option, const char *text, uint64_t min, uint64_t max, uint64_t *out)
{
    uint64_t value;
    if (!text_to_whole(text, &value) || value < min || value > max) {
        cli_say_usage("%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option,
                      min, max, text);
        return false;
    }
    *out = value;
    return true;
}
