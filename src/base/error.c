#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void
eve_error_set(eve_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    if (length < (int)sizeof error->message)
        return;
    size_t end = sizeof error->message - 2;
    while (end > 0 && ((unsigned char)error->message[end] & 0xC0) == 0x80)
        end--;
    error->message[end] = '\0';
}

const char *
eve_status_text(eve_status status)
{
    static const char *const texts[] = {
        [EVE_OK] = "no error",
        [EVE_ERR_ARG] = "an argument is out of range",
        [EVE_ERR_NOMEM] = "out of memory",
        [EVE_ERR_IO] = "a file could not be read or written",
        [EVE_ERR_FORMAT] = "a file is damaged or of another kind",
        [EVE_ERR_NOT_FOUND] = "no such name",
        [EVE_ERR_EXISTS] = "the name is taken",
        [EVE_ERR_UNSUITABLE] = "the input holds nothing usable",
        [EVE_ERR_LIMIT] = "the input is past a limit",
        [EVE_ERR_UNSUPPORTED] = "not supported by this build",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown error";
}
