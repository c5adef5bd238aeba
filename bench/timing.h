/* Clocks and order statistics for the benchmarks. */
#ifndef EVE_BENCH_TIMING_H
#define EVE_BENCH_TIMING_H

#include <stdlib.h>
#include <time.h>

static inline double
clock_s(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline int
by_size(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Sorts the n >= 1 values. */
static inline double
quantile(double *values, size_t n, double share)
{
    qsort(values, n, sizeof *values, by_size);
    return values[(size_t)(share * (double)(n - 1) + 0.5)];
}

#endif
