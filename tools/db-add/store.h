/* Putting analysed samples into the database. */
#ifndef EVE_TOOLS_DB_ADD_STORE_H
#define EVE_TOOLS_DB_ADD_STORE_H

#include "db-add/sample.h"

/* Stores all of the samples or none, and settles each one's style and credit. Gives the exit
 * status, having printed any failure or warning. */
int store_samples(const options *opts, sample *samples);

#endif
