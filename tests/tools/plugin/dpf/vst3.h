/* What the two halves of the VST3 host share. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_DPF_VST3_H
#define EVE_TESTS_TOOLS_PLUGIN_DPF_VST3_H

#include "tools/plugin/dpf/guest.h"

/* DPF's headers use these as C++ would. */
typedef struct v3_attribute_list v3_attribute_list;
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;

#include <src/travesty/edit_controller.h>

/* An object points to its table of functions, which begins with those of its bases. */
#define TABLE(...)                                                                                 \
    const struct {                                                                                 \
        struct v3_funknown unknown;                                                                \
        __VA_ARGS__;                                                                               \
    }

#define CALL(object, function, ...)                                                                \
    guest_require((*(object))->function(object, __VA_ARGS__) == V3_OK)

typedef TABLE(struct v3_plugin_base base; struct v3_edit_controller own) controller_table;
extern controller_table **vst3_controller;

struct v3_funknown **vst3_application(void);

void vst3_show(double scale);
void vst3_idle(void);
void vst3_hide(void);

#endif
