/* export: exemplars as the files that eve-db-add takes, or a style as one file. */
#include "config.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "audiofile/audio.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/json.h"
#include "cli/outfile.h"
#include "cli/terminal.h"
#include "cli/text.h"
#include "db/commands.h"

typedef struct {
    const eve_entry_info *entry;
    char *audio_path;
    char *f0_path; /* NULL if pitchless */
} target;

static bool
name_target(target *to, const eve_entry_info *entry, const char *folder, eve_error *error)
{
    char stem[OUTFILE_MAX_STEM_BYTES + 1];
    outfile_make_stem(entry->name, stem);
    bool joined = !folder[0] || eve_is_separator(folder[strlen(folder) - 1]);
    const char *slash = joined ? "" : "/";
    bool pitched = entry->exemplar->n_f0 > 0;
    to->entry = entry;
    to->audio_path = text_format("%s%s%s.wav", folder, slash, stem);
    to->f0_path = pitched ? text_format("%s%s%s.f0.csv", folder, slash, stem) : NULL;
    return (to->audio_path && (to->f0_path || !pitched)) || error_nomem(error);
}

/* A link is refused even with --replace, since writing through it could leave the folder. */
static bool
vet_path(const char *path, bool replace, eve_error *error)
{
    if (!path || !eve_path_taken(path))
        return true;
    eve_facts facts;
    char *followed = eve_path_follow(path);
    bool plain = followed && strcmp(followed, path) == 0 && eve_path_facts(path, &facts) &&
                 facts.kind == EVE_KIND_FILE;
    free(followed);
    if (!plain)
        return error_fail(error, "%s exists and is not a plain file; use another --out-dir", path);
    return replace || error_fail(error, "%s exists; use --replace or another --out-dir", path);
}

/* Without regard to case, as on many drives. */
static int
compare_targets(const void *a, const void *b)
{
    return strcasecmp(((const target *)a)->audio_path, ((const target *)b)->audio_path);
}

/* Find every reason to refuse before the first file is written. */
static bool
plan(target *targets, const request *asked, const selection *picked, eve_error *error)
{
    for (size_t i = 0; i < picked->n_entries; i++) {
        target *to = &targets[i];
        if (!name_target(to, picked->entries[i], asked->out_dir ? asked->out_dir : "", error) ||
            !vet_path(to->audio_path, asked->replace, error) ||
            !vet_path(to->f0_path, asked->replace, error))
            return false;
    }
    qsort(targets, picked->n_entries, sizeof *targets, compare_targets);
    for (size_t i = 1; i < picked->n_entries; i++)
        if (compare_targets(&targets[i - 1], &targets[i]) == 0)
            return error_fail(error,
                              "two exemplars would be written to %s; export them by name, to "
                              "different folders",
                              targets[i].audio_path);
    return true;
}

static bool
save_audio(const char *path, const eve_exemplar *exemplar, eve_error *error)
{
    const eve_exemplar_info *info = eve_exemplar_describe(exemplar);
    recording audio = {.samples = (float *)eve_exemplar_audio(exemplar), /* only read */
                       .n_frames = info->n_frames,
                       .n_channels = 1,
                       .rate_hz = info->rate_hz,
                       .loop_start_s = info->loop_start_s,
                       .loop_end_s = info->loop_end_s};
    return recording_save(path, &audio, error);
}

static bool
save_f0(const char *path, const eve_exemplar *exemplar, eve_error *error)
{
    outfile *file;
    if (!outfile_open(path, &file, error))
        return false;
    const eve_exemplar_info *info = eve_exemplar_describe(exemplar);
    const float *f0_hz = eve_exemplar_f0(exemplar);
    fputs("time,f0_hz\n", outfile_stream(file));
    for (size_t i = 0; i < info->n_f0; i++)
        fprintf(outfile_stream(file), "%.6f,%.4f\n", (double)i * info->f0_step_s, f0_hz[i]);
    return outfile_commit(file, error);
}

/* json is NULL for text. */
static bool
export_one(eve_db *db, const target *to, json_writer *json, eve_error *error)
{
    eve_exemplar *exemplar;
    if (!selection_load(db, to->entry, &exemplar, error))
        return false;
    bool saved = save_audio(to->audio_path, exemplar, error) &&
                 (!to->f0_path || save_f0(to->f0_path, exemplar, error));
    eve_exemplar_free(exemplar);
    if (saved && json) {
        json_open_object(json, NULL);
        json_string(json, "name", to->entry->name);
        json_string(json, "audio", to->audio_path);
        json_string(json, "f0", to->f0_path);
        json_close_object(json);
    } else if (saved) {
        terminal_printf(stdout, "%s\n", to->audio_path);
        if (to->f0_path)
            terminal_printf(stdout, "%s\n", to->f0_path);
    }
    return saved;
}

/* Goes on past a failure, to rescue what it can from a damaged database. */
static int
export_all(eve_db *db, const target *targets, size_t n_targets, bool as_json)
{
    int status = CLI_OK;
    json_writer json = json_start(stdout);
    if (as_json)
        json_open_array(&json, NULL);
    for (size_t i = 0; i < n_targets; i++) {
        eve_error error;
        if (!export_one(db, &targets[i], as_json ? &json : NULL, &error))
            status = cli_fail("%s", error.message);
    }
    if (as_json)
        json_close_array(&json);
    return status;
}

static bool
save_style(const char *path, const eve_style *style, eve_error *error)
{
    size_t n_bytes = eve_style_to_bytes(style, NULL, 0);
    void *bytes = malloc(n_bytes);
    outfile *file;
    bool saved = bytes ? outfile_open(path, &file, error) : error_nomem(error);
    if (saved) {
        fwrite(bytes, 1, eve_style_to_bytes(style, bytes, n_bytes), outfile_stream(file));
        saved = outfile_commit(file, error);
    }
    free(bytes);
    return saved;
}

static int
export_style(eve_db *db, const request *asked, const selection *picked)
{
    const char *path = asked->names[0];
    if (!asked->replace && eve_path_taken(path))
        return cli_fail("%s exists; use --replace or another name", path);
    eve_error error;
    eve_style *style;
    bool saved = eve_db_load_style(db, asked->style, &style, &error) == EVE_OK &&
                 save_style(path, style, &error);
    eve_style_free(style);
    if (!saved)
        return cli_fail("%s", error.message);
    if (asked->json)
        return command_list(db, asked, picked);
    terminal_printf(stdout, "%s\n", path);
    return CLI_OK;
}

int
command_export(eve_db *db, const request *asked, const selection *picked)
{
    if (asked->style && asked->n_names > 0)
        return export_style(db, asked, picked);
    size_t n = picked->n_entries;
    if (n == 0)
        return command_list(db, asked, picked);
    target *targets = calloc(n, sizeof *targets);
    if (!targets)
        return cli_fail("out of memory");
    eve_error error;
    int status = plan(targets, asked, picked, &error) &&
                         (!asked->out_dir || outfile_make_folder(asked->out_dir, &error))
                     ? export_all(db, targets, n, asked->json)
                     : cli_fail("%s", error.message);
    for (size_t i = 0; i < n; i++) {
        free(targets[i].audio_path);
        free(targets[i].f0_path);
    }
    free(targets);
    return status;
}
