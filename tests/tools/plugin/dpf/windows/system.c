#include "tools/plugin/dpf/system.h"

#define WIN32_LEAN_AND_MEAN
#include <stdlib.h>
#include <string.h>
#include <windows.h>

const char SYSTEM_WINDOW_API[] = "win32";
const char SYSTEM_VST3_ENTRY[] = "InitDll", SYSTEM_VST3_EXIT[] = "ExitDll";

static _Thread_local size_t n_calls;
static HWND window;

size_t
heap_calls(void)
{
    return n_calls;
}

static void *
count_malloc(size_t size)
{
    n_calls++;
    return malloc(size);
}

static void *
count_calloc(size_t count, size_t size)
{
    n_calls++;
    return calloc(count, size);
}

static void *
count_realloc(void *block, size_t size)
{
    n_calls++;
    return realloc(block, size);
}

static void
count_free(void *block)
{
    n_calls++;
    free(block);
}

static void
redirect(const char *name, IMAGE_THUNK_DATA *slot)
{
    ULONG_PTR to = strcmp(name, "malloc") == 0    ? (ULONG_PTR)count_malloc
                   : strcmp(name, "calloc") == 0  ? (ULONG_PTR)count_calloc
                   : strcmp(name, "realloc") == 0 ? (ULONG_PTR)count_realloc
                   : strcmp(name, "free") == 0    ? (ULONG_PTR)count_free
                                                  : 0;
    DWORD before;
    if (to && VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &before))
        slot->u1.Function = to;
}

/* The plug-in holds its libraries, so all of its allocations go through its own table of imports.
 */
void *
system_open_library(const char *path)
{
    wchar_t wide[4096];
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 4096);
    char *base = (char *)LoadLibraryW(wide);
    if (!base)
        return NULL;
    IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    DWORD table =
        headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    for (IMAGE_IMPORT_DESCRIPTOR *from = (void *)(base + table); from->Name; from++) {
        IMAGE_THUNK_DATA *name = (void *)(base + from->OriginalFirstThunk);
        for (IMAGE_THUNK_DATA *slot = (void *)(base + from->FirstThunk); name->u1.AddressOfData;
             name++, slot++)
            if (!IMAGE_SNAP_BY_ORDINAL(name->u1.Ordinal))
                redirect((char *)((IMAGE_IMPORT_BY_NAME *)(base + name->u1.AddressOfData))->Name,
                         slot);
    }
    return base;
}

void *
system_find(void *library, const char *name)
{
    return (void *)GetProcAddress(library, name);
}

uintptr_t
system_open_window(void)
{
    RegisterClassA(&(WNDCLASSA){.lpfnWndProc = DefWindowProcA, .lpszClassName = "host"});
    window = CreateWindowA("host", "host", WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, 0, 0, 1, 1,
                           NULL, NULL, NULL, NULL);
    return (uintptr_t)window;
}

void
system_size_window(unsigned width, unsigned height)
{
    MoveWindow(window, 0, 0, (int)width, (int)height, TRUE);
}

/* A bounded number, since a slow painter's timer could keep the queue full. */
void
system_pump_events(void)
{
    MSG message;
    for (int i = 0; i < 16 && PeekMessageA(&message, NULL, 0, 0, PM_REMOVE); i++) {
        TranslateMessage(&message);
        DispatchMessageA(&message);
    }
}
