/* The style that a note's flags ask for. */
#ifndef EVE_RESAMPLER_STYLE_H
#define EVE_RESAMPLER_STYLE_H

#include "resampler/protocol.h"
#include "resampler/settings.h"

/* An editor stops playback if one note fails, so a style that is not there is only warned of: the
 * default takes its place, and without that too, flags->amount becomes 0. *out is NULL if no style
 * is needed. */
bool style_load(const settings *s, own_flags *flags, eve_style **out, eve_error *error);

#endif
