#include "config.h"

#include "resampler/child.h"

#include "base/system.h"
#include "cli/text.h"
#include "resampler/protocol.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define MARKER "EVE_RESAMPLER_RUNNING"

bool
child_is_self(void)
{
    return getenv(MARKER) != NULL;
}

/* The system reports a script's missing interpreter as if the script itself were missing. */
static bool
explain_script(const char *program, eve_error *error)
{
    char line[256] = "";
    FILE *file = eve_fopen(program, "r");
    if (!file)
        return false;
    bool is_script = fgets(line, sizeof line, file) && strncmp(line, "#!", 2) == 0;
    fclose(file);
    if (!is_script)
        error_set(error, "cannot run the resampler %s: it is built for another system", program);
    else if (strchr(line, '\r'))
        error_set(error,
                  "cannot run the resampler %s: its #! line has a Windows line end (CR LF); save "
                  "the script with LF line ends",
                  program);
    else
        error_set(error, "cannot run the resampler %s: the interpreter in '%.*s' is missing",
                  program, (int)strcspn(line, "\n"), line);
    return true;
}

static const char *
way_out(const char *program, int cause)
{
    /* A search of PATH also gives this cause if one of its folders is closed to the user. */
    if (cause == EACCES && eve_path_name(program) != program)
        return "name the program's own file, and make it executable (chmod +x)";
    if (cause == ENOEXEC)
        return "a Windows program needs Windows or a script that calls wine, and a script needs #!";
    if (strpbrk(program, " $%"))
        return "check its path; arguments and variables need a script";
    return "check its path";
}

bool
child_start(const char *program, const char *out_path, int argc, char *const *argv, eve_child **out,
            eve_error *error)
{
    char **words = eve_set_variable(MARKER, "1") ? calloc((size_t)argc + 1, sizeof *words) : NULL;
    if (!words)
        return error_nomem(error);
    memcpy(words, argv, (size_t)argc * sizeof *words);
    words[0] = (char *)program;
    words[ARG_OUTPUT] = (char *)out_path;
    *out = eve_child_start(words, -1, NULL, 0);
    int cause = errno;
    free(words);
    if (*out)
        return true;
    if (cause == ENOENT && eve_path_name(program) != program && explain_script(program, error))
        return false;
    return error_fail(error, "cannot run the resampler %s: %s; %s", program, strerror(cause),
                      way_out(program, cause));
}

bool
child_finish(const char *program, eve_child *child, int *exit_status, eve_error *error)
{
    *exit_status = eve_child_wait(child);
    return *exit_status >= 0 ||
           error_fail(error, "the resampler %s died: %s", program, eve_child_death(*exit_status));
}
