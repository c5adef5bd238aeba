/* The plug-in's names and numbers. Sessions and automation lanes record them, so these lists only
 * ever grow at their ends, and they reach the library by name, whatever the order of its tables. */
#ifndef EVE_TOOLS_PLUGIN_LV2_PORTS_H
#define EVE_TOOLS_PLUGIN_LV2_PORTS_H

#include "plugin/core/rack.h"

#define URI_MONO "urn:eve:mono"
#define URI_STEREO "urn:eve:stereo"
#define URI_DATABASE "urn:eve:parameter:database"
#define URI_STYLE_NAME "urn:eve:parameter:style-name"
#define URI_STATUS "urn:eve:parameter:status"
#define URI_SAVED_STYLE "urn:eve:state:style"

/* After these come the audio inputs, the audio outputs and then the controls. */
enum {
    PORT_REQUESTS,
    PORT_REPLIES,
    PORT_LATENCY,
    PORT_AUDIO
};

/* The stream's own controls. The others are the models' parameters. */
enum {
    CONTROL_ENABLED,
    CONTROL_MODEL,
    CONTROL_STYLE,
    CONTROL_AMOUNT,
    CONTROL_QUALITY,
    CONTROL_FOLLOW,
    CONTROL_TAKE = 46
};

enum {
    QUALITY_STUDIO,
    QUALITY_LIVE,
    N_QUALITIES
};

enum {
    STYLE_DEFAULT,
    STYLE_OWN,
    STYLE_FIRST_INSTALLED
};

enum {
    N_MODELS = 10,
    N_STYLES = 13,
    N_CONTROLS = 50
};

typedef struct {
    const char *symbol, *label;
    const char *model, *param; /* what it sets; NULL for the stream's own controls */
} control_port;

/* Each ends with NULL. */
extern const char *const MODEL_NAMES[N_MODELS + 1];
extern const char *const STYLE_NAMES[N_STYLES + 1];

extern const control_port CONTROLS[N_CONTROLS];

static inline size_t
first_control_port(size_t n_channels)
{
    return PORT_AUDIO + 2 * n_channels;
}

/* Its place in MODEL_NAMES; N_MODELS for NULL. */
size_t model_number(const char *name);

/* A control's range, default and meaning; for a parameter, the model's own. NULL if the model lacks
 * it, which fails the build of the bundle. It searches, so keep the result. */
const eve_param_info *control_info(size_t control);

#endif
