/* rename: an exemplar, or a style. */
#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/terminal.h"
#include "cli/text.h"
#include "db/commands.h"
#include "db/transfer.h"

/* The new one comes first, or a style of one exemplar would lose its settings. */
static bool
rename_exemplar(eve_db *db, const selection *picked, const char *name, eve_error *error)
{
    const eve_entry_info *entry = picked->entries[0];
    return transfer_exemplar(db, entry, db, name, entry->style, 0, error) == EVE_OK &&
           eve_db_remove(db, entry->name, error) == EVE_OK;
}

static bool
rename_style(eve_db *db, const selection *picked, const char *name, eve_error *error)
{
    if (selection_style(picked, name) && !styles_contents(picked->listing, name).installed)
        return error_fail(error, "there is a style '%s' already; choose another name", name);
    for (size_t i = 0; i < picked->n_entries; i++) {
        const eve_entry_info *entry = picked->entries[i];
        if (transfer_exemplar(db, entry, db, entry->name, name, EVE_DB_REPLACE, error) != EVE_OK)
            return false;
    }
    return transfer_settings(selection_style(picked, picked->entries[0]->style), NULL, db, name,
                             error);
}

/* Picks within the transaction, so that nothing joins the style unseen. */
static bool
rename_picked(eve_db *db, const request *asked, const char *name, selection *picked,
              eve_error *error)
{
    bool began = eve_db_begin(db, error) == EVE_OK;
    /* What is wrong with the name matters more to one who has no database to write to. */
    if (!selection_make(db, asked->style, asked->names, 1, picked, error))
        return false;
    if (picked->entries[0]->installed)
        return error_fail(error, "that is in the installed database, which is read-only; take a "
                                 "copy first, with eve-db copy --style NAME");
    return began && (asked->style ? rename_style : rename_exemplar)(db, picked, name, error) &&
           eve_db_commit(db, error) == EVE_OK;
}

int
command_rename(eve_db *db, const request *asked, const selection *unused)
{
    (void)unused;
    const char *name = asked->names[asked->n_names - 1];
    selection picked, after = {0};
    eve_error error;
    int status = rename_picked(db, asked, name, &picked, &error)
                     ? CLI_OK
                     : cli_fail("%s (nothing was renamed)", error.message);
    if (status == CLI_OK && asked->style && selection_style(&picked, name))
        warn_of_hiding(name);
    if (status == CLI_OK && !asked->json)
        terminal_printf(stdout, "renamed %s to %s\n", asked->style ? asked->style : asked->names[0],
                        name);
    else if (status == CLI_OK)
        status = selection_make(db, asked->style ? name : NULL, asked->names + 1, !asked->style,
                                &after, &error)
                     ? command_list(db, asked, &after)
                     : cli_fail("%s", error.message);
    selection_free(&after);
    selection_free(&picked);
    return status;
}
