#include "dsp/cycle.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

/* Keys's cubic, at x from 0 at the second mark to 1 at the third. It is a little sharper than
 * Catmull and Rom's, whose -0.5 would take 0.5 dB from a sub-harmonic at half the pitch. */
static void
set_cubic_shares(float *const *shares, size_t i, float x)
{
    const float a = -0.6f, y = 1 - x;
    shares[0][i] = a * x * y * y;
    shares[1][i] = 1 + x * x * ((a + 2) * x - (a + 3));
    shares[2][i] = 1 + y * y * ((a + 2) * y - (a + 3));
    shares[3][i] = a * y * x * x;
}

static bool
init_size(const eve_cycle_kit *kit, eve_cycle_size *size, size_t n_points)
{
    size->n_points = n_points;
    size_t length = eve_cycle_stride_points(kit, size), room = length + 3 * EVE_SINC_REACH;
    size_t n_shares = kit->stride == 1 ? 1 : EVE_COUNT(size->shares);
    size->fft = eve_fft_new(n_points);
    size->rise = eve_calloc_aligned(n_points + n_shares * room, sizeof *size->rise);
    if (!size->fft || !size->rise)
        return false;
    for (size_t i = 0; i < n_points; i++)
        size->rise[i] = (float)eve_hann((double)i / (double)(2 * n_points));
    for (size_t i = 0; i < n_shares; i++)
        size->shares[i] = size->rise + n_points + i * room;
    for (size_t i = 0; i < room; i++) {
        float x = ((float)i - EVE_SINC_REACH) / (float)length;
        if (kit->stride == 1)
            size->shares[0][i] = x;
        else
            set_cubic_shares(size->shares, i, x);
    }
    return true;
}

/* 4, 5 and 6 times a power of two, which FFTW does quickly, and whole lanes to a quarter. */
static size_t
next_size(size_t n_points)
{
    size_t power = eve_next_power_of_two(n_points + 1);
    size_t next = n_points + (4 * n_points < 3 * power ? power / 8 : power / 4);
    return eve_max_size(next, n_points + EVE_MARKS_PER_CYCLE * EVE_LANES);
}

static eve_cycle_kit *
new_kit(double most_points, int stride)
{
    eve_cycle_kit *kit = calloc(1, sizeof *kit);
    if (!kit)
        return NULL;
    kit->stride = stride;
    kit->ops = eve_vector_ops_get();
    bool ok = (kit->sinc = eve_sinc_new()) != NULL;
    while (ok && kit->n_sizes < EVE_CYCLE_SIZES && (double)kit->most_points < most_points) {
        kit->most_points = next_size(kit->most_points);
        ok = init_size(kit, &kit->sizes[kit->n_sizes++], kit->most_points);
    }
    if (ok)
        return kit;
    eve_cycle_kit_free(kit);
    return NULL;
}

eve_cycle_kit *
eve_cycle_kit_new(double most_points)
{
    return new_kit(most_points, 1);
}

eve_cycle_kit *
eve_cycle_kit_new_sparse(double most_points)
{
    return new_kit(most_points, 2);
}

void
eve_cycle_kit_free(eve_cycle_kit *kit)
{
    if (!kit)
        return;
    for (size_t i = 0; i < kit->n_sizes; i++) {
        eve_fft_free(kit->sizes[i].fft);
        free(kit->sizes[i].rise);
    }
    free(kit->sinc);
    free(kit);
}

const eve_cycle_size *
eve_cycle_size_for(const eve_cycle_kit *kit, const eve_cycle_size *current, double least_points)
{
    const double spare = 1.06; /* more than a vibrato's swing */
    if (current && (double)current->n_points >= least_points &&
        (current == kit->sizes || (double)current[-1].n_points < spare * least_points))
        return current;
    size_t i = 0;
    while (i + 1 < kit->n_sizes && (double)kit->sizes[i].n_points < least_points)
        i++;
    return &kit->sizes[i];
}
