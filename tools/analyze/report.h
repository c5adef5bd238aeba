/* What eve-analyze writes as text. */
#ifndef EVE_ANALYZE_REPORT_H
#define EVE_ANALYZE_REPORT_H

#include "analyze/subject.h"

/* To standard output, for analysed subjects. */
void report_text(const subject *subjects, size_t n);
void report_json(const subject *subjects, size_t n);

/* Write the sung pitch of a tracked subject as a table. */
bool report_pitch(const subject *s, const char *path, eve_error *error);

#endif
