/* pack DATABASE FILE: writes the styles of the Sound menu as installed.c reads them. Each is its
 * length in four bytes, the lowest first, and then its bytes. */
#include <stdio.h>
#include <stdlib.h>

#include "base/system.h"
#include "plugin/dpf/controls.h"

static bool
write_style(const eve_style *style, FILE *file)
{
    size_t n = eve_style_to_bytes(style, NULL, 0);
    unsigned char *bytes = malloc(4 + n);
    for (size_t i = 0; bytes && i < 4; i++)
        bytes[i] = (unsigned char)(n >> 8 * i);
    bool ok =
        bytes && eve_style_to_bytes(style, bytes + 4, n) == n && fwrite(bytes, 4 + n, 1, file);
    free(bytes);
    return ok;
}

/* A database from elsewhere may lack a style. The plug-in then says so, and plays the default. */
static bool
write_styles(eve_db *db, FILE *file, eve_error *error)
{
    bool ok = true;
    for (size_t sound = 0; ok && sound < SOUND_OWN; sound++) {
        eve_style *style;
        eve_error cause;
        eve_status status = eve_db_load_style(db, SOUND_NAMES[sound], &style, &cause);
        if (status == EVE_ERR_NOT_FOUND && sound != SOUND_DEFAULT) {
            fprintf(stderr, "pack: warning: %s\n", cause.message);
            continue;
        }
        if (status != EVE_OK)
            *error = cause;
        ok = status == EVE_OK && write_style(style, file);
        eve_style_free(style);
    }
    return ok;
}

int
main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: pack DATABASE FILE\n", stderr);
        return 2;
    }
    eve_error error = {"the file cannot be written"};
    eve_db *db;
    FILE *file = eve_db_open(argv[1], 0, &db, &error) == EVE_OK ? eve_fopen(argv[2], "w") : NULL;
    bool ok = file && write_styles(db, file, &error);
    if (file && fclose(file) != 0)
        ok = false;
    eve_db_close(db);
    if (!ok)
        fprintf(stderr, "pack: %s\n", error.message);
    return !ok;
}
