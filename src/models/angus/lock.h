/* Where the glottal pulses lie, told from the past alone, as ANGUS has no look-ahead. */
#ifndef EVE_MODELS_ANGUS_LOCK_H
#define EVE_MODELS_ANGUS_LOCK_H

#include "dsp/maths.h"
#include "models/model.h"

/* From the two periods before `frame`. The angle is how far the cycle has come since the peak of
 * its energy; the size, up to 1, is how pronounced that peak is. */
eve_complex eve_lock_measure(const eve_input *input, int64_t frame, double f0_hz);

#endif
