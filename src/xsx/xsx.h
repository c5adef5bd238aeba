/* XSX, the excitation structure extractor of Kawahara et al. (2010), equations 7 to 12: how salient
 * every period is at one instant. Its windows are only a few periods long, so it shows the glottal
 * cycle and the macro period side by side. tandem.c has the spectra beneath it, and excitation.c
 * offers it through eve.h. None of this runs on the audio thread. */
#ifndef EVE_XSX_XSX_H
#define EVE_XSX_XSX_H

#include "dsp/recording.h"

enum {
    EVE_XSX_POINTS_PER_OCTAVE = 48
};

typedef struct eve_xsx eve_xsx;

/* For periodicities from low_hz >= 20 to high_hz <= 1600. NULL when out of memory. */
eve_xsx *eve_xsx_new(double low_hz, double high_hz);
void eve_xsx_free(eve_xsx *xsx);

/* Compute the integrated salience, which is 1 for a pulse train, averaged over instants spread
 * from start_s to end_s. */
void eve_xsx_measure_mean(eve_xsx *xsx, const eve_recording *sound, double start_s, double end_s);

typedef struct {
    double hz, salience;
} eve_xsx_peak;

/* Write up to `most` peaks of the last measurement, the most salient first, and give their count.
 */
size_t eve_xsx_peaks(const eve_xsx *xsx, eve_xsx_peak *peaks, size_t most);

#endif
