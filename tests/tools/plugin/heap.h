/* Counts a thread's calls to the allocator from anywhere in the process: a loaded plug-in and the
 * shared libraries under it too, which the linker's --wrap cannot reach. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_HEAP_H
#define EVE_TESTS_TOOLS_PLUGIN_HEAP_H

#include <stdbool.h>
#include <stddef.h>

/* Call it first. False where counting is not possible, and then the count stays 0. */
bool heap_watch(void);

/* Allocations and frees on this thread so far. */
size_t heap_calls(void);

#endif
