#include "engine/leveller.h"

/* Live: the time constant, and the hops' worth of a gain of 1 that steadies a young estimate. */
static const float LIVE_HOPS = 10, PRIOR_HOPS = 1;

void
eve_leveller_reset(eve_leveller *leveller, bool live)
{
    *leveller = (eve_leveller){.live = live};
    for (size_t i = 0; i < EVE_LEVELLER_HOPS; i++)
        leveller->window[i] = (float)eve_hann(((double)i + 0.5) / EVE_LEVELLER_HOPS);
}

static eve_products
weighted_sum(eve_products a, float weight, eve_products b)
{
    return (eve_products){a.xx + weight * b.xx, a.xy + weight * b.xy, a.yy + weight * b.yy};
}

void
eve_leveller_add(eve_leveller *leveller, eve_products hop)
{
    leveller->hops[leveller->next] = leveller->hops[leveller->next + EVE_LEVELLER_HOPS] = hop;
    leveller->next = (leveller->next + 1) % EVE_LEVELLER_HOPS;
    leveller->past = weighted_sum(hop, 1 - 1 / LIVE_HOPS, leveller->past);
    if (hop.xx == 0)
        leveller->past = (eve_products){0, 0, 0};
}

/* Only as far as the model has played without a break, so that no growl affects another. */
static eve_products
window_sums(const eve_leveller *leveller)
{
    const eve_products *hops = leveller->hops + leveller->next;
    eve_products sums = {0, 0, 0};
    for (int i = EVE_LEVELLER_REACH_HOPS; i < EVE_LEVELLER_HOPS && hops[i].xx > 0; i++)
        sums = weighted_sum(sums, leveller->window[i], hops[i]);
    for (int i = EVE_LEVELLER_REACH_HOPS - 1; i >= 0 && hops[i].xx > 0; i--)
        sums = weighted_sum(sums, leveller->window[i], hops[i]);
    return sums;
}

static eve_products
past_sums(const eve_leveller *leveller)
{
    float latest = leveller->hops[leveller->next + EVE_LEVELLER_HOPS - 1].xx;
    return weighted_sum(leveller->past, PRIOR_HOPS * latest, (eve_products){1, 1, 1});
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
