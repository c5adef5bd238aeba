/* --audition: one short stretch of a recording, clean and in every style. */
#ifndef EVE_MORPH_AUDITION_H
#define EVE_MORPH_AUDITION_H

#include "morph/options.h"

/* Gives the exit status. */
int audition_run(const options *o);

#endif
