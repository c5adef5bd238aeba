/* Where the voice lies among the channels. */
#ifndef EVE_ENGINE_IMAGE_H
#define EVE_ENGINE_IMAGE_H

#include "dsp/vector.h"
#include "models/model.h"

enum {
    EVE_IMAGE_HOPS = 32
};

typedef struct {
    /* For each pair of channels, the first being no later than the second, the sums of their
     * products in the last hops. Each stands twice, so that the window never wraps. */
    float sums[EVE_MAX_CHANNELS * (EVE_MAX_CHANNELS + 1) / 2][2 * EVE_IMAGE_HOPS];
    size_t next;
    float weights[EVE_MAX_CHANNELS]; /* as eve_input's */
} eve_image;

void eve_image_reset(eve_image *image, size_t n_channels);

/* Take the next hop of two or more channels. */
void eve_image_follow(eve_image *image, const eve_input *input, const eve_vector_ops *ops,
                      const float *const *hops);

#endif
