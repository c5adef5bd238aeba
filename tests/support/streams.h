/* Exemplars with a known pitch, and running a stream over a whole signal. */
#ifndef EVE_TEST_STREAMS_H
#define EVE_TEST_STREAMS_H

#include "eve.h"
#include "support/signals.h"

/* From the vowel and its true pitch, looped clear of its fades; white noise if f0_hz is 0. */
eve_exemplar *test_exemplar(const test_vowel *vowel);
eve_style *test_style(const test_vowel *vowels, size_t n_vowels);

eve_stream *test_stream(const char *model, double rate_hz, size_t n_channels, unsigned flags,
                        const eve_style *style);

/* The output for interleaved x with the latency taken out, processed block_frames at a time (0 for
 * all at once). The caller frees it. */
float *test_process(eve_stream *stream, const float *x, size_t n_frames, size_t n_channels,
                    size_t block_frames);

float test_peak(const float *x, size_t n);

#endif
