/* The analysis that goes with ANGUS: the modulators that come nearest to a recorded growl. */
#ifndef EVE_MODELS_ANGUS_FIT_H
#define EVE_MODELS_ANGUS_FIT_H

#include "models/angus/regime.h"

/* From the style's exemplar that is nearest in pitch. Sets all but the transition. Real-time safe:
 * it reads a bounded part of the exemplar. */
void eve_regime_fit(const eve_style *style, double f0_hz, eve_regime *regime);

#endif
