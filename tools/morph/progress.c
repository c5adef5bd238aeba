#include "config.h"

#include "morph/progress.h"

#include "base/system.h"
#include "cli/cli.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define INTERVAL_S 0.2

static double
now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

progress
progress_start(void)
{
    return (progress){.wanted = eve_is_terminal(STDERR_FILENO), .next_s = now_s() + INTERVAL_S};
}

void
progress_show(progress *p, size_t n_done, size_t n_files, double share, double done_s)
{
    if (!p->wanted || now_s() < p->next_s)
        return;
    p->next_s = now_s() + INTERVAL_S;
    char line[80];
    int percent = (int)(100 * fmin(share, 1));
    if (n_files > 1)
        snprintf(line, sizeof line, "%s: %d%%, %zu of %zu files done", cli_name, percent, n_done,
                 n_files);
    else if (share >= 0)
        snprintf(line, sizeof line, "%s: %d%%", cli_name, percent);
    else
        snprintf(line, sizeof line, "%s: %.0f:%02.0f of audio", cli_name, floor(done_s / 60),
                 floor(fmod(done_s, 60)));
    p->width = fprintf(stderr, "\r%-*s", p->width, line) - 1;
    fflush(stderr);
}

void
progress_clear(progress *p)
{
    if (p->width > 0)
        fprintf(stderr, "\r%*s\r", p->width, "");
    fflush(stderr);
    p->width = 0;
}
