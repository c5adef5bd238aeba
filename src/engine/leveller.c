#include "engine/leveller.h"

#include <string.h>

#include "base/memory.h"

_Static_assert(EVE_LEVELLER_HOPS % EVE_LANES == 0, "the vector loops round up");

/* Live: the time constant, which leaves slow macro periods alone but is shorter in haste; and the
 * hops' worth of a gain of 1 that then steadies it. */
static const float LIVE_HOPS = 20, HASTY_HOPS = 6, PRIOR_HOPS = 1;

void
eve_leveller_reset(eve_leveller *leveller, bool live, const eve_vector_ops *ops)
{
    *leveller = (eve_leveller){.live = live, .ops = ops};
    for (size_t i = 0; i < EVE_LEVELLER_HOPS; i++)
        leveller->window[i] = (float)eve_hann(((double)i + 0.5) / EVE_LEVELLER_HOPS);
}

static eve_products
weighted_sum(eve_products a, float weight, eve_products b)
{
    return (eve_products){a.xx + weight * b.xx, a.xy + weight * b.xy, a.yy + weight * b.yy};
}

void
eve_leveller_add(eve_leveller *leveller, eve_products hop, float haste)
{
    for (size_t at = leveller->next; at < EVE_COUNT(leveller->xx); at += EVE_LEVELLER_HOPS) {
        leveller->xx[at] = hop.xx;
        leveller->xy[at] = hop.xy;
        leveller->yy[at] = hop.yy;
    }
    leveller->n_unbroken =
        hop.xx > 0 ? eve_min_size(leveller->n_unbroken + 1, EVE_LEVELLER_HOPS) : 0;
    leveller->next = (leveller->next + 1) % EVE_LEVELLER_HOPS;
    leveller->prior = PRIOR_HOPS * haste * hop.xx;
    float n_hops = LIVE_HOPS + haste * (HASTY_HOPS - LIVE_HOPS);
    leveller->past = weighted_sum(hop, 1 - 1 / n_hops, leveller->past);
    if (hop.xx == 0)
        leveller->past = (eve_products){0, 0, 0};
}

/* Only as far as the model has played without a break, so that no growl affects another. */
static const float *
cut_window(const eve_leveller *leveller, float *cut)
{
    if (leveller->n_unbroken == EVE_LEVELLER_HOPS)
        return leveller->window;
    const float *xx = leveller->xx + leveller->next;
    memset(cut, 0, sizeof leveller->window);
    for (int i = EVE_LEVELLER_REACH_HOPS; i < EVE_LEVELLER_HOPS && xx[i] > 0; i++)
        cut[i] = leveller->window[i];
    for (int i = EVE_LEVELLER_REACH_HOPS - 1; i >= 0 && xx[i] > 0; i--)
        cut[i] = leveller->window[i];
    return cut;
}

static float
windowed(const eve_leveller *leveller, const float *window, const float *hops)
{
    return leveller->ops->products(window, hops + leveller->next, EVE_LEVELLER_HOPS).xy;
}

static eve_products
window_sums(const eve_leveller *leveller)
{
    float cut[EVE_LEVELLER_HOPS];
    const float *window = cut_window(leveller, cut);
    return (eve_products){windowed(leveller, window, leveller->xx),
                          windowed(leveller, window, leveller->xy),
                          windowed(leveller, window, leveller->yy)};
}

static eve_products
past_sums(const eve_leveller *leveller)
{
    return weighted_sum(leveller->past, leveller->prior, (eve_products){1, 1, 1});
}

float
eve_leveller_gain(const eve_leveller *leveller, float share)
{
    if (share == 0)
        return 1;
    eve_products sums = leveller->live ? past_sums(leveller) : window_sums(leveller);
    float rest = 1 - share;
    float mixed = rest * rest * sums.xx + 2 * rest * share * sums.xy + share * share * sums.yy;
    return eve_clampf(sqrtf((sums.xx + 1e-25f) / (fabsf(mixed) + 1e-25f)), 0.1f, 4);
}
