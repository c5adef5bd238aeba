#include "tools/plugin/dpf/system.h"

#include <X11/Xlib.h>
#include <dlfcn.h>
#include <stdio.h>

const char SYSTEM_WINDOW_API[] = "x11";
const char SYSTEM_VST3_ENTRY[] = "ModuleEntry", SYSTEM_VST3_EXIT[] = "ModuleExit";

static Display *display;
static Window window;

void *
system_open_library(const char *path)
{
    void *library = dlopen(path, RTLD_NOW);
    if (!library)
        fprintf(stderr, "%s\n", dlerror());
    return heap_watch() ? library : NULL;
}

void *
system_find(void *library, const char *name)
{
    return dlsym(library, name);
}

uintptr_t
system_open_window(void)
{
    if (!(display = XOpenDisplay(NULL)))
        return 0;
    window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

void
system_size_window(unsigned width, unsigned height)
{
    XResizeWindow(display, window, width, height);
    XSync(display, False);
}

void
system_pump_events(void)
{
    XSync(display, True);
}
