/* The TANDEM and STRAIGHT spectra of Kawahara et al. (2010), "Analysis and synthesis of singing
 * with hoarse vocal expressions", equations 5 and 6, for one assumed pitch. */
#ifndef EVE_XSX_TANDEM_H
#define EVE_XSX_TANDEM_H

#include "dsp/recording.h"

typedef struct eve_tandem eve_tandem;

/* Valid until the next call. */
typedef struct {
    const float *tandem;   /* power, which for a periodic sound does not depend on the time */
    const float *smoothed; /* its mean over one pitch's width, which has no harmonics; never 0 */
} eve_tandem_spectra;

/* For windows of n_periods and the spectrum from 0 to top_hz, at most half of rate_hz, which is
 * taken for the sound's. White noise has its variance in every bin. NULL when out of memory. */
eve_tandem *eve_tandem_new(double f0_hz, double n_periods, double top_hz, double rate_hz);
void eve_tandem_free(eve_tandem *tandem);

/* Assume another pitch, from the first one up to a quarter of the rate. The bins stay. */
void eve_tandem_tune(eve_tandem *tandem, double f0_hz);

size_t eve_tandem_bins(const eve_tandem *tandem);
double eve_tandem_bin_hz(const eve_tandem *tandem);

eve_tandem_spectra eve_tandem_at(eve_tandem *tandem, const eve_recording *sound, double time_s);

/* The STRAIGHT spectrum of the last call: the smoothed one, sharpened again. Valid as long. */
const float *eve_tandem_straight(eve_tandem *tandem);

#endif
