/* Whether all of a file was read. */
#ifndef EVE_TOOLS_AUDIOFILE_VERDICT_H
#define EVE_TOOLS_AUDIOFILE_VERDICT_H

#include "cli/cli.h"

#include <string.h>

typedef struct {
    const char *flaw; /* NULL, or why some may not have been read, in words to follow the name */
    bool outgrew;     /* it held more than its header said, and that was read too */
} sound_verdict;

/* Inline, so that only programs which print need cli.c. */
static inline void
verdict_warn(const char *path, sound_verdict verdict, double length_s)
{
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    if (verdict.flaw)
        cli_warn("%s: %s; using the %.2f s that could be read", name, verdict.flaw, length_s);
    else if (verdict.outgrew)
        cli_warn("%s: holds more audio than its header says; using all %.2f s", name, length_s);
}

#endif
