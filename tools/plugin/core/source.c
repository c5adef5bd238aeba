#include "plugin/core/source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "audiofile/audio.h"
#include "base/error.h"
#include "base/system.h"
#include "cli/cli.h"

const char cli_name[] = "eve"; /* for the code that reads audio files */

static const size_t MOST_STYLE_FILE_BYTES = (size_t)1 << 28;

/* Cut between characters if it is too long. */
static void
set_name(titled_style *titled, const char *name, size_t length)
{
    if (length > EVE_MAX_NAME_BYTES)
        for (length = EVE_MAX_NAME_BYTES; length > 0 && (name[length] & 0xc0) == 0x80;)
            length--;
    memcpy(titled->name, name, length);
    titled->name[length] = '\0';
}

static eve_status
name_first_style(eve_db *db, titled_style *out, eve_error *error)
{
    eve_listing *listing;
    eve_status status = eve_db_list(db, &listing, error);
    if (status != EVE_OK)
        return status;
    const eve_entry_info *entry;
    for (size_t i = 0; (entry = eve_listing_entry_at(listing, i)) && entry->installed; i++)
        continue;
    if (entry)
        set_name(out, entry->style, strlen(entry->style));
    else
        status = eve_fail(error, EVE_ERR_NOT_FOUND,
                          "you have no style of your own here; choose a recording of a growl");
    eve_listing_free(listing);
    return status;
}

static eve_status
read_database(const char *path, const char *name, titled_style *out, eve_error *error)
{
    eve_db *db;
    eve_status status = eve_db_open(path, 0, &db, error);
    set_name(out, name, strlen(name));
    if (status == EVE_OK && !name[0])
        status = name_first_style(db, out, error);
    if (status == EVE_OK)
        status = eve_db_load_style(db, name[0] ? name : out->name, &out->style, error);
    eve_db_close(db);
    return status;
}

static eve_status
analyse(const recording *audio, eve_progress_reporter *progress, void *context, titled_style *out,
        eve_error *error)
{
    eve_builder *builder;
    if (eve_builder_new(&builder) != EVE_OK)
        return eve_fail_nomem(error);
    eve_builder_set_progress(builder, progress, context);
    eve_status status = recording_build(builder, audio, &(eve_error){""}, error);
    const eve_built_info *built = status == EVE_OK ? eve_builder_result_at(builder, 0) : NULL;
    if (built && eve_style_new(&built->exemplar, 1, &out->style) != EVE_OK)
        status = eve_fail_nomem(error);
    else if (built && built->hardly_rough)
        out->caveat = "it is hardly rough, so it will do little";
    else if (audio->verdict.flaw)
        out->caveat = "its file is cut short or damaged";
    eve_builder_free(builder);
    return status;
}

static eve_status
read_recording(const char *path, eve_progress_reporter *progress, void *context, titled_style *out,
               eve_error *error)
{
    recording audio;
    if (!recording_load_mono(path, &audio, error))
        return EVE_ERR_FORMAT;
    const char *file = eve_path_name(path), *dot = strrchr(file, '.');
    set_name(out, file, dot && dot != file ? (size_t)(dot - file) : strlen(file));
    eve_error cause;
    eve_status status = analyse(&audio, progress, context, out, &cause);
    free(audio.samples);
    return status == EVE_OK ? status : eve_fail(error, status, "%s: %s", file, cause.message);
}

static eve_status
read_style_file(FILE *file, size_t n_bytes, const char *path, titled_style *out, eve_error *error)
{
    if (n_bytes > MOST_STYLE_FILE_BYTES)
        return eve_fail(error, EVE_ERR_LIMIT, "%s is too large for a style", path);
    void *bytes = malloc(n_bytes);
    if (!bytes)
        return eve_fail_nomem(error);
    rewind(file);
    eve_error cause;
    eve_status status =
        eve_style_from_bytes(bytes, fread(bytes, 1, n_bytes, file), &out->style, &cause);
    free(bytes);
    if (status != EVE_OK)
        return eve_fail(error, status, "%s: %s", path, cause.message);
    const char *name = eve_style_describe(out->style)->name;
    name = name[0] ? name : eve_path_name(path);
    set_name(out, name, strlen(name));
    return EVE_OK;
}

/* Nothing but a plain file, since a pipe or a device could keep the host waiting for ever. */
static FILE *
open_plain(const char *path, eve_facts *facts, eve_error *error)
{
    char cause[256];
    bool found = eve_path_facts(path, facts);
    FILE *file = found && facts->kind == EVE_KIND_FILE ? eve_fopen(path, "r") : NULL;
    if (found && facts->kind != EVE_KIND_FILE)
        eve_error_set(error, "%s is not a file; choose a recording or a database", path);
    else if (!file)
        eve_error_set(error, "%s: %s", path, eve_cause_text(errno, cause, sizeof cause));
    return file;
}

eve_status
source_read(const style_source *source, eve_progress_reporter *progress, void *context,
            titled_style *out, eve_error *error)
{
    const char *path = source->fields[SOURCE_PATH], *name = source->fields[SOURCE_NAME];
    *out = (titled_style){.caveat = ""};
    if (!path[0])
        return read_database(NULL, name, out, error);
    eve_facts facts;
    FILE *file = open_plain(path, &facts, error);
    if (!file)
        return EVE_ERR_IO;
    char magic[9] = "";
    bool told = fread(magic, sizeof magic - 1, 1, file) == 1;
    eve_status status = EVE_OK;
    if (told && strcmp(magic, "evestyle") == 0)
        status = read_style_file(file, (size_t)facts.n_bytes, path, out, error);
    fclose(file);
    if (out->style || status != EVE_OK)
        return status;
    if (told && strcmp(magic, "SQLite f") == 0)
        return read_database(path, name, out, error);
    return read_recording(path, progress, context, out, error);
}

void *
source_pack(const titled_style *titled, size_t *n_bytes)
{
    size_t n_name = strlen(titled->name) + 1, n_style = eve_style_to_bytes(titled->style, NULL, 0);
    char *bytes = malloc(n_name + n_style);
    if (!bytes)
        return NULL;
    memcpy(bytes, titled->name, n_name);
    *n_bytes = n_name + eve_style_to_bytes(titled->style, bytes + n_name, n_style);
    return bytes;
}

eve_status
source_unpack(const void *bytes, size_t n_bytes, titled_style *out, eve_error *error)
{
    *out = (titled_style){.caveat = ""};
    const char *name = bytes, *end = n_bytes ? memchr(name, '\0', n_bytes) : NULL;
    eve_error cause = {"it is cut short"};
    eve_status status = EVE_ERR_FORMAT;
    if (end) {
        set_name(out, name, (size_t)(end - name));
        status =
            eve_style_from_bytes(end + 1, n_bytes - (size_t)(end + 1 - name), &out->style, &cause);
    }
    if (status == EVE_OK)
        return status;
    return eve_fail(error, status, "the style in this project cannot be read: %s", cause.message);
}
