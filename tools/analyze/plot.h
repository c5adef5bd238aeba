/* The picture that eve-analyze draws. */
#ifndef EVE_ANALYZE_PLOT_H
#define EVE_ANALYZE_PLOT_H

#include "analyze/subject.h"

/* Write a PNG of one or two analysed and tracked subjects, side by side on the same scales. */
bool plot_save(const subject *subjects, size_t n, const char *path, eve_error *error);

#endif
