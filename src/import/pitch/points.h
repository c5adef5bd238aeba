/* What the readers of pitch share. */
#ifndef EVE_IMPORT_PITCH_POINTS_H
#define EVE_IMPORT_PITCH_POINTS_H

#include "curve/curve.h"

/* Append a point, as eve_points_append does. A pitch of 0 or less is unvoiced; one that no voice
 * could have is refused. */
eve_status eve_pitch_append(eve_list *points, double time_s, double f0_hz, eve_error *error);

/* Make the curve. Some programs leave unvoiced frames out, so in a track of closely spaced points
 * a long gap becomes unvoiced. */
eve_status eve_pitch_curve(const eve_list *points, eve_curve **out, eve_error *error);

#endif
