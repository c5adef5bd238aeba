#include "engine/leveller.h"

static const float LIVE_HOPS = 20; /* the time constant */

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

float
eve_leveller_gain(const eve_leveller *leveller, float share)
{
    if (share == 0)
        return 1;
    eve_products sums = leveller->live ? leveller->past : (eve_products){0, 0, 0};
    const eve_products *hops = leveller->hops + leveller->next;
    for (int i = EVE_LEVELLER_REACH_HOPS;
         !leveller->live && i < EVE_LEVELLER_HOPS && hops[i].xx > 0; i++)
        sums = weighted_sum(sums, leveller->window[i], hops[i]);
    for (int i = EVE_LEVELLER_REACH_HOPS - 1; !leveller->live && i >= 0 && hops[i].xx > 0; i--)
        sums = weighted_sum(sums, leveller->window[i], hops[i]);
    float rest = 1 - share;
    float mixed = rest * rest * sums.xx + 2 * rest * share * sums.xy + share * share * sums.yy;
    return eve_clampf(sqrtf((sums.xx + 1e-25f) / (fabsf(mixed) + 1e-25f)), 0.1f, 4);
}
