#include "voice/pitch/hum.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/maths.h"

static const double MAINS_HZ[EVE_HUM_MAINS] = {50, 60};

/* The louder a sound, the longer it must repeat. Any louder than these is taken for a voice, since
 * a synthesizer's can be as steady as the mains. */
static const struct {
    size_t n_blocks;
    float loudest_power;
} SPANS[] = {{EVE_HUM_BLOCKS / 2, 3.2e-5f /* -45 dB */}, {EVE_HUM_BLOCKS, 1.6e-4f /* -38 dB */}};

/* A block with more power than this, -26 dB, rules hum out at once. */
static const float LOUD_POWER = 2.5e-3f;

enum {
    BLOCK = EVE_BANDPASS_BLOCK,
    SUMS = 4 /* partial sums, so that the loops vectorise */
};

void
eve_hum_reset(eve_hum *hum, double rate_hz)
{
    *hum = (eve_hum){.n_faint = EVE_HUM_BLOCKS};
    for (size_t m = 0; m < EVE_HUM_MAINS; m++) {
        hum->period[m] = (float)(rate_hz / MAINS_HZ[m]);
        assert(hum->period[m] + 1 + BLOCK <= EVE_CORRELATION_PAST);
    }
}

static float
total(const float *x, size_t n)
{
    float sums[SUMS] = {0};
    for (size_t i = 0; i < n; i += SUMS)
        for (size_t lane = 0; lane < SUMS; lane++)
            sums[lane] += x[i + lane];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static void
compare(const float *now, float period, float *both, float *change)
{
    size_t whole = (size_t)period;
    const float *near = now + whole, *far = near + 1;
    float part = period - (float)whole, squares[BLOCK], differences[BLOCK];
    for (size_t i = 0; i < BLOCK; i++) {
        float earlier = near[i] + part * (far[i] - near[i]);
        squares[i] = now[i] * now[i] + earlier * earlier;
        differences[i] = (now[i] - earlier) * (now[i] - earlier);
    }
    /* The first period after silence has nothing to be compared with. */
    *both = far[BLOCK - 1] == 0 ? 0 : total(squares, BLOCK);
    *change = far[BLOCK - 1] == 0 ? 0 : total(differences, BLOCK);
}

void
eve_hum_push(eve_hum *hum, const eve_correlation *match)
{
    if (2 * match->halves[0] > BLOCK * LOUD_POWER) {
        hum->n_faint = 0;
        return;
    }
    hum->n_faint = eve_min_size(hum->n_faint + 1, EVE_HUM_BLOCKS);
    for (size_t m = 0; m < EVE_HUM_MAINS; m++) {
        memmove(hum->both[m] + 1, hum->both[m], (EVE_HUM_BLOCKS - 1) * sizeof(float));
        memmove(hum->change[m] + 1, hum->change[m], (EVE_HUM_BLOCKS - 1) * sizeof(float));
        compare(match->past, hum->period[m], hum->both[m], hum->change[m]);
    }
}

float
eve_hum_match(const eve_hum *hum)
{
    float best = 0;
    for (size_t m = 0; m < EVE_HUM_MAINS; m++) {
        for (size_t s = 0; s < EVE_COUNT(SPANS); s++) {
            size_t n = SPANS[s].n_blocks;
            if (n > hum->n_faint)
                continue;
            float both = total(hum->both[m], n);
            if (both > 0 && both < (float)(2 * n * BLOCK) * SPANS[s].loudest_power)
                best = fmaxf(best, 1 - total(hum->change[m], n) / both);
        }
    }
    return best;
}
