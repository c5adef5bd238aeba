/* Each channel is weighted by what it shares with the loudest: a silent one counts for nothing, and
 * one in opposite polarity is turned over. */
#include "engine/image.h"

#include <string.h>

/* The weights' common sign makes their sum positive, when each channel counts this much of the one
 * before. So it needs no memory, and does not turn over when two opposed channels are level. */
static const double SAY = 0.43;

static void
spread_evenly(eve_image *image, size_t n_channels)
{
    for (size_t c = 0; c < n_channels; c++)
        image->weights[c] = 1 / sqrtf((float)n_channels);
}

void
eve_image_reset(eve_image *image, size_t n_channels)
{
    memset(image, 0, sizeof *image);
    spread_evenly(image, n_channels);
}

static float *
sums_of(eve_image *image, size_t a, size_t b)
{
    size_t later = eve_max_size(a, b);
    return image->sums[later * (later + 1) / 2 + eve_min_size(a, b)];
}

static void
note(eve_image *image, size_t a, size_t b, float sum)
{
    float *sums = sums_of(image, a, b);
    sums[image->next] = sums[image->next + EVE_IMAGE_HOPS] = sum;
}

/* The newest hops count most. */
static double
shared(eve_image *image, size_t a, size_t b)
{
    const float *sums = sums_of(image, a, b) + image->next;
    double sum = 0;
    for (size_t i = 0; i < EVE_IMAGE_HOPS; i++)
        sum += (double)(i + 1) * sums[i];
    return sum;
}

static size_t
loudest_channel(eve_image *image, size_t n_channels)
{
    size_t loudest = 0;
    double most = 0;
    for (size_t c = 0; c < n_channels; c++) {
        double power = shared(image, c, c);
        loudest = power > most ? c : loudest;
        most = power > most ? power : most;
    }
    return loudest;
}

void
eve_image_follow(eve_image *image, const eve_input *input, const eve_vector_ops *ops,
                 const float *const *hops)
{
    size_t n_channels = input->n_channels;
    for (size_t b = 1; b < n_channels; b++) {
        for (size_t a = 0; a < b; a++) {
            eve_products sums = ops->products(hops[a], hops[b], input->hop_frames);
            note(image, a, a, sums.xx);
            note(image, a, b, sums.xy);
            note(image, b, b, sums.yy);
        }
    }
    image->next = (image->next + 1) % EVE_IMAGE_HOPS;

    size_t loudest = loudest_channel(image, n_channels);
    double parts[EVE_MAX_CHANNELS], norm = 0, vote = 0;
    for (size_t c = n_channels; c-- > 0;) {
        parts[c] = shared(image, c, loudest);
        norm += parts[c] * parts[c];
        vote = parts[c] + SAY * vote;
    }
    spread_evenly(image, n_channels);
    for (size_t c = 0; c < n_channels && norm > 0; c++) {
        double weight = parts[c] / copysign(sqrt(norm), vote);
        image->weights[c] = fabs(weight) > 1e-6 ? (float)weight : 0;
    }
}
