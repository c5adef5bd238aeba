/* Numbers, times and labels as people write them. White space around them is ignored, and
 * full-width digits and signs count as ASCII. */
#ifndef EVE_IMPORT_TEXT_QUANTITY_H
#define EVE_IMPORT_TEXT_QUANTITY_H

#include "eve.h"
#include "import/text/span.h"

/* A finite decimal number, with a point or a comma and perhaps an exponent. */
bool eve_parse_number(eve_span text, double *value);

/* A number followed by this unit, such as "%" or "Hz". */
bool eve_parse_with_unit(eve_span text, const char *unit, double *value);

/* m:ss, h:mm:ss, a number with "s" or "ms", or a bare number, of which per_second make a second. */
bool eve_parse_time(eve_span text, double per_second, double *time_s);

/* Split a label such as "scream 80%" into its amount, 1 if it names none, and the rest, which may
 * be empty. Fails with EVE_ERR_ARG on a percentage out of range. */
eve_status eve_parse_label(eve_span text, double *amount, eve_span *style, eve_error *error);

#endif
