/* What the test host needs of the system. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_DPF_SYSTEM_H
#define EVE_TESTS_TOOLS_PLUGIN_DPF_SYSTEM_H

#include <stdint.h>

#include "tools/plugin/heap.h"

extern const char SYSTEM_WINDOW_API[]; /* as CLAP names it */
extern const char SYSTEM_VST3_ENTRY[], SYSTEM_VST3_EXIT[];

/* From then on heap_calls counts the library's too. NULL on failure. */
void *system_open_library(const char *path);
void *system_find(void *library, const char *name);

/* One window, at the screen's top left. */
uintptr_t system_open_window(void);
void system_size_window(unsigned width, unsigned height);
void system_pump_events(void);

#endif
