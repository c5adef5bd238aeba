#include "db-add/store.h"

#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/text.h"

static const eve_entry_info *
find_own(const eve_listing *before, const char *name)
{
    const eve_entry_info *entry = styles_find_exemplar(before, name);
    return entry && !entry->installed ? entry : NULL;
}

/* A correction must not drop the exemplar from its style, or lose its licence. */
static int
settle_labels(const options *opts, const eve_listing *before, sample *s)
{
    const eve_entry_info *old = opts->replace ? find_own(before, s->names[0]) : NULL;
    if (old && old->exemplar->instrument && !opts->instrument && !opts->style)
        return cli_fail("'%s' is a note of an instrument; give --instrument to keep it one, or "
                        "--style to make it a voice",
                        old->name);
    s->style = text_format("%s", opts->style ? opts->style : old ? old->style : s->stem);
    s->credit = text_format("%s", opts->credit ? opts->credit : old ? old->credit : "");
    return s->style && s->credit ? CLI_OK : cli_fail("out of memory");
}

static int
add_sample(const options *opts, eve_db *db, const sample *s)
{
    for (size_t i = 0; i < s->n_results; i++) {
        eve_error error;
        eve_status status =
            eve_db_add(db, eve_builder_result_at(s->builder, i)->exemplar, s->names[i], s->style,
                       s->credit, opts->replace ? EVE_DB_REPLACE : 0, &error);
        if (status != EVE_OK)
            return cli_fail("%s: %s%s", s->path, error.message,
                            status == EVE_ERR_EXISTS ? "; use --replace or --name" : "");
    }
    return CLI_OK;
}

static void
warn_of_style(const eve_listing *before, const eve_listing *after, const char *style)
{
    if (styles_contents(before, style).installed)
        cli_warn("your style '%s' now hides the installed one; removing it with eve-db brings "
                 "that back",
                 style);
    style_contents now = styles_contents(after, style);
    if (now.n_voices > 0 && now.n_notes > 0)
        cli_warn("the style '%s' now mixes voices with notes of an instrument; add all of it with "
                 "--instrument, or none",
                 style);
}

static void
warn_of_earlier_split(const options *opts, const eve_listing *after, const sample *s)
{
    char *next = text_format("%s-%zu", opts->name ? opts->name : s->stem, s->n_results + 1);
    if (next && find_own(after, next))
        cli_warn("'%s' and any after it are left from before; eve-db remove deletes them", next);
    free(next);
}

static void
warn(const options *opts, eve_db *db, const eve_listing *before, const sample *samples)
{
    eve_listing *after;
    eve_db_list(db, &after, NULL);
    for (size_t i = 0; i < opts->n_paths; i++) {
        if (i == 0 || strcmp(samples[i].style, samples[i - 1].style) != 0)
            warn_of_style(before, after, samples[i].style);
        if (opts->split)
            warn_of_earlier_split(opts, after, &samples[i]);
    }
    eve_listing_free(after);
}

int
store_samples(const options *opts, sample *samples)
{
    eve_error error;
    eve_db *db = NULL;
    eve_listing *before = NULL;
    int status = CLI_OK;
    if (eve_db_open(opts->db, EVE_DB_WRITE | EVE_DB_CREATE, &db, &error) != EVE_OK ||
        eve_db_begin(db, &error) != EVE_OK)
        status = cli_fail("%s", error.message);
    /* A damaged exemplar spoils the listing, but must not prevent its own replacement. */
    if (status == CLI_OK)
        eve_db_list(db, &before, NULL);
    for (size_t i = 0; status == CLI_OK && i < opts->n_paths; i++) {
        status = settle_labels(opts, before, &samples[i]);
        if (status == CLI_OK)
            status = add_sample(opts, db, &samples[i]);
    }
    if (status == CLI_OK && eve_db_commit(db, &error) != EVE_OK)
        status = cli_fail("%s", error.message);
    if (status == CLI_OK)
        warn(opts, db, before, samples);
    eve_listing_free(before);
    eve_db_close(db);
    return status;
}
