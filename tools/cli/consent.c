#include "cli/consent.h"

#include "base/system.h"
#include "cli/cli.h"
#include "cli/terminal.h"

#include <string.h>
#include <unistd.h>

bool
consent_needed(const char *path)
{
    eve_facts facts;
    return strcmp(path, "-") != 0 && strcmp(path, "/dev/stdout") != 0 &&
           eve_path_facts(path, &facts) && facts.kind == EVE_KIND_FILE;
}

bool
consent_given(const char *path, size_t n_more)
{
    if (!eve_is_terminal(STDIN_FILENO) || !eve_is_terminal(STDERR_FILENO))
        return true;
    if (n_more == 0)
        terminal_printf(stderr, "%s: %s exists; replace it? [y/N] ", cli_name, path);
    else
        terminal_printf(stderr, "%s: %s and %zu more exist; replace them? [y/N] ", cli_name, path,
                        n_more);
    fflush(stderr);
    int first = getchar();
    for (int c = first; c != '\n' && c != EOF;)
        c = getchar();
    return first == 'y' || first == 'Y';
}
