/* Random signals and exemplars that are legal but unlike any voice. The caller frees them. */
#ifndef EVE_TEST_ODD_INPUTS_H
#define EVE_TEST_ODD_INPUTS_H

#include "dsp/random.h"
#include "eve.h"

/* How many trials to run: `usual`, unless EVE_TRIALS in the environment asks for another number. */
size_t odd_trials(size_t usual);

/* A sixth of the draws land on each end. */
double odd_between(eve_random *random, double low, double high);

double odd_rate_hz(eve_random *random);

/* Interleaved stretches of silence, noise, clicks and tones, with samples that are not finite.
 * Most signals stay within full scale; some go far past it. */
float *odd_signal(eve_random *random, double rate_hz, size_t n_frames, size_t n_channels);

/* Without audio, and with an analysis at the edges of what a database may hold. */
eve_exemplar *odd_exemplar(eve_random *random);

#endif
