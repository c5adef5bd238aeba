/* As in the paper, what is aperiodic is what long-range prediction leaves over. */
#include <stdlib.h>

#include "base/memory.h"
#include "vocoder/vocoder.h"

enum {
    LOWEST_ORDER = 2,
    HIGHEST_ORDER = 12,
    ORDER_REACH = 16, /* the cycles over which the order is judged */
    MACRO_REACH = 3   /* the macro periods that predict a cycle */
};

/* The correlation over a macro period at which all that repeats is taken for a pattern. */
#define PATTERNED 0.12
/* A band of harmonics that share their jitter and shimmer ends at this multiple of its first. */
#define BAND_RATIO 1.5

/* A cycle's product with the one that lies each number of cycles later. */
typedef struct {
    float by_lag[HIGHEST_ORDER + 1];
} products;

static eve_complex
departure(const eve_pulse_train *train, size_t i, size_t h)
{
    if (i >= train->n || h >= train->items[i].n_parts)
        return (eve_complex){0, 0};
    const eve_pulse_part *part = &train->items[i].parts[h];
    return (eve_complex){part->gain.re - part->steady, part->gain.im};
}

static void
correlate(const eve_pulse_train *train, size_t i, products *out)
{
    for (size_t lag = 0; lag <= HIGHEST_ORDER; lag++)
        for (size_t h = 0; h < train->items[i].n_parts; h++)
            out->by_lag[lag] +=
                eve_complex_against(departure(train, i, h), departure(train, i + lag, h)).re;
}

/* The likeliest order around a cycle, and how far to trust it, from 0 to 1. */
static size_t
order_at(const eve_pulse_train *train, const products *all, size_t i, float *trust)
{
    products sum = {{1e-9f}};
    for (size_t j = eve_pulse_first(i, ORDER_REACH); j < eve_pulse_end(train, i, ORDER_REACH); j++)
        for (size_t lag = 0; lag <= HIGHEST_ORDER; lag++)
            sum.by_lag[lag] += eve_pulse_weight(i, j, ORDER_REACH) * all[j].by_lag[lag];
    size_t order = LOWEST_ORDER;
    for (size_t lag = order + 1; lag <= HIGHEST_ORDER; lag++)
        order = sum.by_lag[lag] > sum.by_lag[order] ? lag : order;
    *trust = (float)eve_smoothstep(sum.by_lag[order] / sum.by_lag[0] / PATTERNED);
    return order;
}

/* The mean of the departures that lie whole macro periods apart. */
static eve_complex
pattern(const eve_pulse_train *train, size_t i, size_t h, size_t order)
{
    eve_complex sum = {0, 0};
    for (size_t step = 1; step < 2 * MACRO_REACH; step++) {
        /* Before the first cycle, the index wraps round to beyond the last. */
        eve_complex there = departure(train, i + step * order - MACRO_REACH * order, h);
        float weight = eve_pulse_weight(step, MACRO_REACH, MACRO_REACH) / MACRO_REACH;
        sum = (eve_complex){sum.re + weight * there.re, sum.im + weight * there.im};
    }
    return sum;
}

/* Of what the parts lack of the whole, what a band has in common goes to their gains, and the rest
 * to their noise. */
static void
share_out(const eve_pulse_part *whole, eve_pulse_part *parts, size_t n)
{
    eve_complex common = {0, 0};
    for (size_t h = 0; h < n; h++) {
        common.re += (whole[h].gain.re - parts[h].gain.re) / (float)n;
        common.im += (whole[h].gain.im - parts[h].gain.im) / (float)n;
    }
    for (size_t h = 0; h < n; h++) {
        parts[h].gain = (eve_complex){parts[h].gain.re + common.re, parts[h].gain.im + common.im};
        parts[h].noise =
            hypotf(whole[h].gain.re - parts[h].gain.re, whole[h].gain.im - parts[h].gain.im);
    }
}

static void
split(const eve_pulse_train *train, const products *all, size_t i, eve_pulse_part *parts)
{
    const eve_pulse *pulse = &train->items[i];
    float trust;
    size_t order = order_at(train, all, i, &trust);
    for (size_t h = 0; h < pulse->n_parts; h++) {
        parts[h].steady = pulse->parts[h].steady;
        parts[h].gain = eve_complex_scaled(pattern(train, i, h, order), trust);
        parts[h].gain.re += parts[h].steady;
    }
    for (size_t first = 0, end; first < pulse->n_parts; first = end) {
        end = eve_min_size((size_t)(BAND_RATIO * (double)first) + 1, pulse->n_parts);
        share_out(pulse->parts + first, parts + first, end - first);
    }
}

bool
eve_pulse_train_split(eve_pulse_train *train, bool pitched)
{
    size_t n_parts = 0;
    for (size_t i = 0; i < train->n; i++)
        n_parts += train->items[i].n_parts;
    eve_pulse_part *parts = calloc(n_parts + 1, sizeof *parts);
    products *all = calloc(train->n + 1, sizeof *all);
    bool ok = parts && all;
    for (size_t i = 0; ok && pitched && i < train->n; i++)
        correlate(train, i, &all[i]);
    for (size_t i = 0; ok && pitched && i < train->n; i++)
        split(train, all, i, parts + (train->items[i].parts - train->parts));
    for (size_t p = 0; ok && p < n_parts; p++)
        train->parts[p] =
            pitched ? parts[p]
                    : (eve_pulse_part){.noise = sqrtf(eve_complex_power(train->parts[p].gain))};
    free(parts);
    free(all);
    return ok;
}
