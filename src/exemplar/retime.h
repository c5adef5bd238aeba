/* A recording re-timed to a constant period, and its harmonic bands. */
#ifndef EVE_EXEMPLAR_RETIME_H
#define EVE_EXEMPLAR_RETIME_H

#include "dsp/fft.h"
#include "exemplar/exemplar.h"

/* Audio with EVE_RETIME_MARGIN readable samples before and after it. */
enum {
    EVE_RETIME_MARGIN = 16
};

typedef struct {
    const float *samples;
    size_t n_frames;
    double rate_hz;
    bool from_silence; /* it begins with a note's attack, and not with a cut */
} eve_padded_audio;

/* Where each row, that is each half cycle, begins in the audio. */
typedef struct {
    double *frames; /* [n_rows + 1], rising, within the audio; from malloc */
    size_t n_rows;
} eve_row_times;

typedef struct eve_retimed eve_retimed;

/* NULL when out of memory. */
eve_retimed *eve_retimed_new(const eve_padded_audio *audio, const eve_row_times *times);
void eve_retimed_free(eve_retimed *retimed);

/* The band around harmonic band + 1, shifted down to 0 Hz: one value a row, whose size is the
 * amplitude. Valid until the next call. */
const eve_complex *eve_retimed_band(eve_retimed *retimed, size_t band);

typedef struct {
    eve_complex mean;
    float power;
} eve_band_average;

/* Of a band's rows within `reach` of `centre`, under a Hann window. */
eve_band_average eve_band_average_at(const eve_complex *band, size_t n_rows, size_t centre,
                                     size_t reach);

#endif
