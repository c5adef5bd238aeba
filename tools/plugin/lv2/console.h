/* From the control ports to a rack's settings. Only console_open is off the audio thread. */
#ifndef EVE_TOOLS_PLUGIN_LV2_CONSOLE_H
#define EVE_TOOLS_PLUGIN_LV2_CONSOLE_H

#include "plugin/lv2/shelf.h"

/* Where what plays is not what the controls ask for. */
typedef enum {
    DETOUR_NONE,
    DETOUR_STYLE_IGNORED,
    DETOUR_DEFAULT_STYLE,
    DETOUR_NO_STYLE,
    N_DETOURS
} detour;

/* Each ends a sentence that gives the cause. */
extern const char *const DETOUR_WORDS[N_DETOURS];

typedef struct {
    const float *ports[N_CONTROLS]; /* NULL if not connected */
    const eve_param_info *infos[N_CONTROLS];
    size_t models[N_CONTROLS]; /* whose parameter it is; N_MODELS for the stream's own */
} control_console;

/* Fill a zeroed console, and make the rack that it drives. NULL on failure. */
stream_rack *console_open(control_console *console, double rate_hz, size_t n_channels,
                          eve_error *error);

/* What a port holds, made legal. */
double console_value(const control_console *console, size_t control);

/* own may be NULL. */
detour console_read(const control_console *console, const style_shelf *shelf, const eve_style *own,
                    rack_settings *out);

#endif
