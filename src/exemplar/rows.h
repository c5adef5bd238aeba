/* Placing a sample's rows, two to each of its cycles. */
#ifndef EVE_EXEMPLAR_ROWS_H
#define EVE_EXEMPLAR_ROWS_H

#include "exemplar/retime.h"

/* Follow a pitch track, in Hz every step_s. False when out of memory. */
bool eve_row_times_follow(const eve_padded_audio *audio, const float *f0_hz, size_t n_f0,
                          double step_s, eve_row_times *out);

#endif
