/* --resynth: writing a recording again from its analysis. */
#ifndef EVE_ANALYZE_RESYNTH_H
#define EVE_ANALYZE_RESYNTH_H

#include "analyze/subject.h"

/* The part that was asked for, as a mono WAV file at the recording's rate. */
bool resynth_save(const subject *s, double roughness, const char *path, eve_error *error);

#endif
