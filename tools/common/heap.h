/* A quicker start for the commands whose runs are short. */
#ifndef EVE_TOOLS_HEAP_H
#define EVE_TOOLS_HEAP_H

/* Have the next few megabytes that malloc gives out come in huge pages, where the system has them.
 * Call it once, before any thread starts. */
void heap_prepare(void);

#endif
