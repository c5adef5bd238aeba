/* A narrow-band spectrogram, one value a pixel. */
#ifndef EVE_ANALYZE_SPECTROGRAM_H
#define EVE_ANALYZE_SPECTROGRAM_H

#include "analyze/chart.h"
#include "audiofile/audio.h"

#define SPECTROGRAM_RANGE_DB 70.0

typedef struct {
    float *db; /* [height][width], top row first; a full-scale sine reads 0 */
    double peak_db;
} spectrogram;

/* For a panel whose values are in Hz. False when out of memory. Free db afterwards. */
bool spectrogram_measure(const recording *mono, const panel *p, double window_s, spectrogram *out);

/* The colour of a level, from 0 for the bottom of the range to 1 for its top. */
colour spectrogram_colour(double share);

void spectrogram_draw(cairo_t *cr, const spectrogram *levels, const panel *p, double top_db);

#endif
