/* copy: exemplars from one database to another, with their credit and their styles' settings. */
#include <math.h>
#include <string.h>

#include "base/system.h"
#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/terminal.h"
#include "cli/text.h"
#include "db/commands.h"
#include "db/print.h"
#include "db/transfer.h"

typedef struct {
    eve_db *from, *to;
    const selection *picked;
    selection before; /* all that `to` held */
    bool replace;
} copying;

static bool
is_same_file(const eve_db *a, const eve_db *b)
{
    eve_facts x, y;
    return eve_db_path(a) && eve_path_facts(eve_db_path(a), &x) &&
           eve_path_facts(eve_db_path(b), &y) && eve_same_file(&x, &y);
}

/* Installed exemplars may go to the user's file, which is then part of the source too. A second
 * handle on it would wait for the first one's lock. */
static bool
open_target(copying *job, const request *asked, eve_error *error)
{
    if (eve_db_open(asked->to_path, EVE_DB_WRITE | EVE_DB_CREATE, &job->to, error) != EVE_OK)
        return false;
    if (!is_same_file(job->from, job->to))
        return true;
    for (size_t i = 0; i < job->picked->n_entries; i++)
        if (!job->picked->entries[i]->installed)
            return error_fail(error,
                              "'%s' is in %s already; --db names the file to copy from, and --to "
                              "the one to copy to",
                              job->picked->entries[i]->name, eve_db_path(job->to));
    eve_db_close(job->to);
    eve_status status = eve_db_open(asked->db_path, EVE_DB_WRITE, &job->to, error);
    job->from = job->to;
    return status == EVE_OK;
}

static bool
starts_style(const selection *picked, size_t index)
{
    return index == 0 ||
           strcmp(picked->entries[index]->style, picked->entries[index - 1]->style) != 0;
}

/* The style of that name in the file that is copied to; NULL if it had none. */
static const eve_style_info *
own_style(const copying *job, const char *name)
{
    const eve_style_info *style = selection_style(&job->before, name);
    return style && !styles_contents(job->before.listing, name).installed ? style : NULL;
}

static bool
copy_exemplar(const copying *job, const eve_entry_info *entry, eve_error *error)
{
    eve_error cause;
    eve_status status = transfer_exemplar(job->from, entry, job->to, entry->name, entry->style,
                                          job->replace ? EVE_DB_REPLACE : 0, &cause);
    return status == EVE_OK ||
           error_fail(error, "%s%s", cause.message,
                      status == EVE_ERR_EXISTS ? "; use --replace, or eve-db rename first" : "");
}

static bool
copy_settings(const copying *job, const char *name, eve_error *error)
{
    const eve_style_info *own = own_style(job, name);
    if (own && job->replace && !transfer_clear_settings(job->to, own, error))
        return false;
    return transfer_settings(selection_style(job->picked, name), job->replace ? NULL : own, job->to,
                             name, error);
}

static bool
copy_all(copying *job, eve_error *error)
{
    const selection *picked = job->picked;
    if (eve_db_begin(job->to, error) != EVE_OK ||
        !selection_make(job->to, NULL, NULL, 0, &job->before, error))
        return false;
    for (size_t i = 0; i < picked->n_entries; i++)
        if (!copy_exemplar(job, picked->entries[i], error))
            return false;
    /* Last, since a style that loses its exemplars on the way loses its settings. */
    for (size_t i = 0; i < picked->n_entries; i++)
        if (starts_style(picked, i) && !copy_settings(job, picked->entries[i]->style, error))
            return false;
    return eve_db_commit(job->to, error) == EVE_OK;
}

static void
warn_of_style(const copying *job, const char *name)
{
    const eve_style_info *own = own_style(job, name), *source = selection_style(job->picked, name);
    if (!own && selection_style(&job->before, name))
        warn_of_hiding(name);
    if (!own || job->replace)
        return;
    cli_warn("there was a style '%s' already, which the copies have joined", name);
    for (const eve_setting_info *const *setting = source->settings; *setting; setting++) {
        double kept = style_setting(own, (*setting)->name);
        if (!isnan(kept) && kept != (*setting)->value)
            cli_warn("'%s' keeps its %s=%g, where the source has %g", name, (*setting)->name, kept,
                     (*setting)->value);
    }
}

static void
report(const copying *job, bool as_json)
{
    for (size_t i = 0; i < job->picked->n_entries; i++) {
        const eve_entry_info *entry = job->picked->entries[i];
        if (starts_style(job->picked, i))
            warn_of_style(job, entry->style);
        if (!as_json)
            terminal_printf(stdout, "copied %s, of the style %s\n", entry->name, entry->style);
    }
    if (as_json)
        print_json(job->picked);
}

int
command_copy(eve_db *db, const request *asked, const selection *picked)
{
    if (picked->n_entries == 0)
        return command_list(db, asked, picked);
    eve_error error;
    copying job = {.from = db, .picked = picked, .replace = asked->replace};
    bool copied = open_target(&job, asked, &error) && copy_all(&job, &error);
    if (copied)
        report(&job, asked->json);
    selection_free(&job.before);
    eve_db_close(job.to);
    return copied ? CLI_OK : cli_fail("%s (nothing was copied)", error.message);
}
