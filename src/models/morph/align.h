/* Lining the sample's glottal pulses up with the singer's.
 *
 * Gains that alternate from cycle to cycle make strong and weak pulses only if they are read in
 * step with the voice. Half a cycle out, the same sub-harmonics alternate its phase instead, and
 * the envelope stays smooth.
 *
 * A pulse at time t turns harmonic k by k * t, so the angle from one harmonic to the next tells
 * where in its cycle a sound is. A "place" below is that angle as a phasor: it is 0 at a pulse and
 * grows by a full turn each cycle. Its size, up to 1, is how well the harmonics agree on it.
 * It is a cheaper measure than the closures of voice/closures.h, as it leaves the formants' own
 * phase in. */
#ifndef EVE_MODELS_MORPH_ALIGN_H
#define EVE_MODELS_MORPH_ALIGN_H

#include "exemplar/looper.h"
#include "models/bank.h"

eve_complex eve_voice_place(const eve_mark *mark);

/* At the looper's row, in the direction in which it plays. */
eve_complex eve_sample_place(const eve_looper *looper);

#endif
