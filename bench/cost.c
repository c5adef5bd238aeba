/* cost RUNS COMMAND...: the least CPU time and elapsed time of a command in ms, since other work on
 * the machine only adds to them, and its peak memory in MB. What it prints is dropped unless it
 * fails. */
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "timing.h"

enum {
    MOST_RUNS = 101
};

static double
children_cpu_ms(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return 1e3 * (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-3 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static bool
run(char **command, bool quiet)
{
    pid_t child = fork();
    if (child == 0) {
        int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        if (quiet)
            dup2(nowhere, STDERR_FILENO);
        execvp(command[0], command);
        perror(command[0]);
        _exit(127);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int
main(int argc, char **argv)
{
    size_t n_runs = argc > 2 ? strtoul(argv[1], NULL, 10) : 0;
    if (n_runs < 1 || n_runs > MOST_RUNS) {
        fputs("usage: cost RUNS COMMAND...\n", stderr);
        return 2;
    }
    double cpu_ms[MOST_RUNS], elapsed_ms[MOST_RUNS];
    for (size_t i = 0; i < n_runs; i++) {
        double cpu_before_ms = children_cpu_ms(), before_s = clock_s(CLOCK_MONOTONIC);
        if (!run(argv + 2, true)) {
            run(argv + 2, false);
            return 1;
        }
        elapsed_ms[i] = 1e3 * (clock_s(CLOCK_MONOTONIC) - before_s);
        cpu_ms[i] = children_cpu_ms() - cpu_before_ms;
    }
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.2f %.2f %.1f\n", quantile(cpu_ms, n_runs, 0), quantile(elapsed_ms, n_runs, 0),
           (double)usage.ru_maxrss / 1024);
    return 0;
}
