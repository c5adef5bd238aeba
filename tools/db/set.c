/* set: a style's summary, and the settings that it is played with. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/setting.h"
#include "cli/text.h"
#include "db/commands.h"
#include "db/print.h"
#include "db/transfer.h"

typedef struct {
    char *key;
    const char *summary; /* NULL for a setting */
    double value;        /* NaN takes the setting away */
} edit;

/* A setting from a newer release is unknown here, but can be taken away. style may be NULL. */
static int
parse_edit(const char *text, const eve_style_info *style, edit *out)
{
    const char *equals = strchr(text, '=');
    if (!equals)
        return cli_bad_usage("set takes KEY=VALUE, not '%s'; eve-morph --list-models shows the "
                             "morph's keys",
                             text);
    *out = (edit){.key = text_format("%.*s", (int)(equals - text), text), .value = NAN};
    if (!out->key)
        return cli_fail("out of memory");
    if (strcmp(out->key, "summary") == 0) {
        out->summary = equals + 1;
        return CLI_OK;
    }
    const eve_model_info *morph = eve_model_find("morph");
    bool known = style && !isnan(style_setting(style, out->key));
    for (size_t i = 0; eve_model_param_at(morph, i); i++)
        known = known || strcmp(eve_model_param_at(morph, i)->name, out->key) == 0;
    if (known && !equals[1])
        return CLI_OK;
    param_setting setting = {0};
    int status = setting_parse(morph, text, &setting);
    out->value = setting.value;
    return status;
}

/* The installed database is read-only, so the settings go to a copy of the style, which hides it.
 */
static bool
adopt_style(eve_db *db, const selection *picked, const char *style, eve_error *error)
{
    for (size_t i = 0; i < picked->n_entries; i++) {
        const eve_entry_info *entry = picked->entries[i];
        eve_status status = transfer_exemplar(db, entry, db, entry->name, style, 0, error);
        if (status == EVE_ERR_EXISTS)
            return error_fail(error,
                              "the installed style must be copied to be changed, but you have an "
                              "exemplar named '%s'; give it another name with eve-db rename",
                              entry->name);
        if (status != EVE_OK)
            return false;
    }
    return transfer_settings(selection_style(picked, style), NULL, db, style, error);
}

static bool
apply(eve_db *db, const request *asked, const edit *edits, eve_error *error)
{
    eve_status status = EVE_OK;
    for (const edit *e = edits; status == EVE_OK && e < edits + asked->n_names; e++)
        status = e->summary ? eve_db_set_summary(db, asked->style, e->summary, error)
                            : eve_db_set_setting(db, asked->style, e->key, e->value, error);
    return status == EVE_OK;
}

static int
report(eve_db *db, const request *asked)
{
    eve_error error;
    selection picked;
    int status = CLI_OK;
    if (!selection_make(db, asked->style, NULL, 0, &picked, &error))
        status = cli_fail("%s", error.message);
    else if (asked->json)
        status = command_list(db, asked, &picked);
    else
        print_style(selection_style(&picked, asked->style));
    selection_free(&picked);
    return status;
}

static int
store(const request *asked, const selection *picked, const edit *edits)
{
    bool installed = picked->n_entries > 0 && picked->entries[0]->installed;
    eve_error error;
    eve_db *db;
    bool stored = eve_db_open(asked->db_path, EVE_DB_WRITE | (installed ? EVE_DB_CREATE : 0), &db,
                              &error) == EVE_OK &&
                  eve_db_begin(db, &error) == EVE_OK &&
                  (!installed || adopt_style(db, picked, asked->style, &error)) &&
                  apply(db, asked, edits, &error) && eve_db_commit(db, &error) == EVE_OK;
    if (stored && installed)
        cli_say("'%s' was an installed style, so it was copied to your database; to go back to the "
                "installed one, remove yours with eve-db remove --style %s",
                asked->style, asked->style);
    int status = stored ? report(db, asked) : cli_fail("%s (nothing was set)", error.message);
    eve_db_close(db);
    return status;
}

int
command_set(eve_db *db, const request *asked, const selection *unused)
{
    (void)unused;
    edit *edits = calloc(asked->n_names, sizeof *edits);
    if (!edits)
        return cli_fail("out of memory");
    eve_error error;
    selection picked;
    /* Damaged settings spoil the listing, but must not prevent their own mending. */
    bool refused = !selection_make(db, asked->style, NULL, 0, &picked, &error) && picked.listing;
    const eve_style_info *style = picked.listing ? selection_style(&picked, asked->style) : NULL;
    int status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < asked->n_names; i++)
        status = parse_edit(asked->names[i], style, &edits[i]);
    if (status == CLI_OK)
        status = refused ? cli_fail("%s", error.message) : store(asked, &picked, edits);
    for (size_t i = 0; i < asked->n_names; i++)
        free(edits[i].key);
    free(edits);
    selection_free(&picked);
    return status;
}
