/* list, show, remove and check. */
#include "db/commands.h"

#include <string.h>

#include "cli/cli.h"
#include "cli/json.h"
#include "cli/terminal.h"
#include "db/print.h"

void
warn_of_hiding(const char *style)
{
    cli_warn("your style '%s' now hides the installed one; eve-db rename --style or remove --style "
             "brings that back",
             style);
}

int
command_list(eve_db *db, const request *asked, const selection *picked)
{
    (void)db;
    if (asked->json)
        print_json(picked);
    else if (picked->n_entries > 0)
        print_table(picked);
    else
        cli_say("there are no exemplars yet; eve-db-add adds one");
    return CLI_OK;
}

int
command_show(eve_db *db, const request *asked, const selection *picked)
{
    if (asked->json || picked->n_entries == 0)
        return command_list(db, asked, picked);
    print_details(picked);
    return CLI_OK;
}

/* The names given, or those of the style given; NULL past the last. */
static const char *
name_at(const request *asked, const selection *picked, size_t index)
{
    if (asked->style)
        return index < picked->n_entries ? picked->entries[index]->name : NULL;
    return index < asked->n_names ? asked->names[index] : NULL;
}

static void
report_removal(const request *asked, const selection *picked)
{
    json_writer json = json_start(stdout);
    if (asked->json)
        json_open_array(&json, NULL);
    const char *name;
    for (size_t i = 0; (name = name_at(asked, picked, i)); i++) {
        if (asked->json) {
            json_open_object(&json, NULL);
            json_string(&json, "name", name);
            json_close_object(&json);
        } else {
            terminal_printf(stdout, "removed %s\n", name);
        }
    }
    if (asked->json)
        json_close_array(&json);
}

int
command_remove(eve_db *db, const request *asked, const selection *picked)
{
    /* By name alone, these could be the user's exemplars of another style. */
    if (asked->style && picked->entries[0]->installed)
        return cli_fail("the style '%s' is in the installed database, which is read-only; a style "
                        "of your own with that name would hide it",
                        asked->style);
    eve_error error;
    eve_status status = eve_db_begin(db, &error);
    const char *name;
    for (size_t i = 0; status == EVE_OK && (name = name_at(asked, picked, i)); i++)
        status = eve_db_remove(db, name, &error);
    if (status == EVE_OK)
        status = eve_db_commit(db, &error);
    if (status != EVE_OK)
        return cli_fail("%s (nothing was removed)", error.message);
    report_removal(asked, picked);
    return CLI_OK;
}

typedef struct {
    json_writer *json; /* NULL for text */
    size_t n_checked, n_damaged;
    eve_error first_problem;
} check_tally;

static void
report_check(void *context, const char *name, const char *problem)
{
    check_tally *tally = context;
    tally->n_checked++;
    if (problem) {
        cli_say("%s", problem);
        if (tally->n_damaged++ == 0)
            snprintf(tally->first_problem.message, sizeof tally->first_problem.message, "%s",
                     problem);
    }
    if (tally->json) {
        json_open_object(tally->json, NULL);
        json_string(tally->json, "name", name);
        json_string(tally->json, "problem", problem);
        json_close_object(tally->json);
    }
}

/* False if it failed for a reason other than the damage that it reported. */
static bool
check_one(eve_db *db, const char *name, check_tally *tally)
{
    eve_error error;
    check_tally here = {.json = tally->json};
    eve_status status = eve_db_check(db, name, report_check, &here, &error);
    tally->n_checked += here.n_checked;
    tally->n_damaged += here.n_damaged;
    if (status == EVE_OK || strcmp(error.message, here.first_problem.message) == 0)
        return true;
    cli_say("%s", error.message);
    return false;
}

int
command_check(eve_db *db, const request *asked, const selection *picked)
{
    json_writer json = json_start(stdout);
    check_tally tally = {.json = asked->json ? &json : NULL};
    if (asked->json)
        json_open_array(&json, NULL);
    bool finished = check_one(db, name_at(asked, picked, 0), &tally);
    const char *name;
    for (size_t i = 1; finished && (name = name_at(asked, picked, i)); i++)
        finished = check_one(db, name, &tally);
    if (asked->json)
        json_close_array(&json);
    if (!finished)
        return CLI_FAILED;
    if (tally.n_damaged > 0)
        return cli_fail("damaged exemplars: %zu of %zu", tally.n_damaged, tally.n_checked);
    if (!asked->json)
        printf("ok: %zu exemplar%s\n", tally.n_checked, tally.n_checked == 1 ? "" : "s");
    return CLI_OK;
}
