/* What the files of this folder share: Windows speaks UTF-16 and has error numbers of its own. */
#ifndef EVE_BASE_WINDOWS_WIDE_H
#define EVE_BASE_WINDOWS_WIDE_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <stdbool.h>

/* Each gives NULL and sets errno if it fails. Release the results with free(). */
wchar_t *eve_widen(const char *text);
char *eve_narrow(const wchar_t *text);

/* A path in the form that may be longer than 260 letters, where it needs that. */
wchar_t *eve_wide_path(const char *path);

/* Set errno from GetLastError, and give false. */
bool eve_windows_failed(void);

#endif
