/* The pitch of a resampled note. */
#ifndef EVE_RESAMPLER_MELODY_H
#define EVE_RESAMPLER_MELODY_H

#include "audiofile/audio.h"

/* The score knows the pitch but not where the consonants are, and flags or modulation can move the
 * voice off it. So the pitch is tracked, and the score only mends a track that has locked to a
 * sub-harmonic, as it can in a rough voicebank. *out is NULL if there is no score to go by. */
bool melody_find(const recording *note, int argc, char *const *argv, eve_curve **out,
                 eve_error *error);

#endif
