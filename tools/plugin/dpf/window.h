/* The plug-in's window, in units that the shell scales to pixels. window.c takes the pointer, and
 * paint.c draws the panel (panel.h), with draw.h's shapes, display.c and menu.c. For the window's
 * thread. */
#ifndef EVE_TOOLS_PLUGIN_DPF_WINDOW_H
#define EVE_TOOLS_PLUGIN_DPF_WINDOW_H

#include "plugin/dpf/effect.h"

enum {
    WINDOW_WIDTH = 660,
    WINDOW_HEIGHT = 380
};

typedef struct window window;
struct NVGcontext;

typedef struct {
    void *context;
    void (*edit)(void *context, size_t control, bool begin); /* around each gesture */
    void (*set)(void *context, size_t control, float value);
    void (*browse)(void *context); /* ask for a file, then call window_load */
    void (*resize)(void *context, float factor);
} window_host;

typedef enum {
    POINTER_PRESS,
    POINTER_RELEASE,
    POINTER_MOVE,
    POINTER_WHEEL
} pointer_action;

typedef struct {
    pointer_action action;
    float x, y;
    float steps; /* of the wheel, upwards */
    bool fine;
    uint32_t time_ms;
} pointer_event;

/* It borrows the effect. NULL when out of memory. */
window *window_new(effect *e, const window_host *host);
void window_free(window *w);

void window_point(window *w, const pointer_event *event);

/* Load a recording, a database or a style's file, and play it once that has worked. */
void window_load(window *w, const char *path);

/* Catch up with the effect. True if there is something new to paint. */
bool window_refresh(window *w);
void window_paint(const window *w, struct NVGcontext *vg);

#endif
