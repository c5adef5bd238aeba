#include "store/settings.h"

#include <string.h>

#include "base/error.h"
#include "exemplar/packed/validate.h"

enum {
    FIRST_FORMAT_WITH_SETTINGS = 2
};

/* EVE_OK if there is no fault. */
static eve_status
judge(const eve_file *file, const char *style, const char *fault, eve_error *error)
{
    if (!fault)
        return EVE_OK;
    eve_error_set(error, "%s: style '%s' is damaged (bad %s); %s", file->path, style, fault,
                  file->installed ? "install eve again"
                                  : "eve-db set --style NAME summary= clears all its settings");
    eve_error_make_printable(error);
    return EVE_ERR_FORMAT;
}

/* A row is a setting's name and value, or the summary and NULL. */
static eve_status
read_row(const eve_file *file, sqlite3_stmt *row, eve_description *description, eve_error *error)
{
    int value_type = sqlite3_column_type(row, 1);
    bool is_summary = value_type == SQLITE_NULL;
    bool is_text = sqlite3_column_type(row, 0) == SQLITE_TEXT;
    const char *text = is_text ? (const char *)sqlite3_column_text(row, 0) : "";
    if (!text)
        return eve_fail_nomem(error);
    double value = value_type == SQLITE_FLOAT ? sqlite3_column_double(row, 1) : NAN;
    const char *fault =
        is_summary ? eve_summary_fault(text) : eve_next_setting_fault(description, text, value);
    if (!is_text || strlen(text) != (size_t)sqlite3_column_bytes(row, 0))
        fault = is_summary ? "summary" : "setting";
    if (fault)
        return judge(file, description->info.name, fault, error);
    bool stored = is_summary ? eve_description_set_summary(description, text)
                             : eve_description_add_setting(description, text, value);
    return stored ? EVE_OK : eve_fail_nomem(error);
}

eve_status
eve_read_description(eve_file *file, const char *style, eve_description *description,
                     eve_error *error)
{
    if (!eve_description_set_name(description, style))
        return eve_fail_nomem(error);
    if (file->format < FIRST_FORMAT_WITH_SETTINGS)
        return EVE_OK;
    eve_status status = EVE_OK;
    if (!file->description_query)
        status = eve_file_prepare(file,
                                  "SELECT name, value FROM setting WHERE style = ?1 UNION ALL"
                                  " SELECT summary, NULL FROM summary WHERE style = ?1 ORDER BY 1",
                                  NULL, &file->description_query, error);
    sqlite3_stmt *query = file->description_query;
    if (status == EVE_OK)
        status =
            eve_file_status(file, sqlite3_bind_text(query, 1, style, -1, SQLITE_STATIC), error);
    while (eve_file_step(file, query, &status, error))
        status = read_row(file, query, description, error);
    sqlite3_reset(query);
    return status;
}

eve_status
eve_vet_setting(const char *name, double value, eve_error *error)
{
    if (!eve_is_setting_name(name))
        return eve_fail(error, EVE_ERR_ARG,
                        "a setting's name has 1 to %d small letters, digits or underscores",
                        EVE_MAX_SETTING_NAME_BYTES);
    if (isinf(value))
        return eve_fail(error, EVE_ERR_ARG, "the setting '%s' must be finite", name);
    return EVE_OK;
}

eve_status
eve_vet_summary(const char *summary, eve_error *error)
{
    if (strlen(summary) > EVE_MAX_SUMMARY_BYTES)
        return eve_fail(error, EVE_ERR_LIMIT,
                        "a summary has at most %d bytes, and this one has %zu; shorten it",
                        EVE_MAX_SUMMARY_BYTES, strlen(summary));
    if (eve_summary_fault(summary))
        return eve_fail(error, EVE_ERR_ARG, "a summary is one line, with no control characters");
    return EVE_OK;
}

/* Run a statement of the style, and of as many of the text and the value as it asks for. */
static eve_status
run(eve_file *file, const char *sql, const char *style, const char *text, double value,
    eve_error *error)
{
    sqlite3_stmt *statement;
    eve_status status = eve_file_prepare(file, sql, style, &statement, error);
    int n_parameters = sqlite3_bind_parameter_count(statement);
    if (status == EVE_OK && n_parameters >= 2)
        status =
            eve_file_status(file, sqlite3_bind_text(statement, 2, text, -1, SQLITE_STATIC), error);
    if (n_parameters >= 3)
        sqlite3_bind_double(statement, 3, value);
    eve_file_step(file, statement, &status, error);
    sqlite3_finalize(statement);
    return status;
}

/* A damaged description cannot be mended piece by piece, so a change starts it afresh. */
static eve_status
clear_if_damaged(eve_file *file, const char *style, eve_error *error)
{
    eve_description description = eve_description_empty();
    eve_status status = eve_read_description(file, style, &description, error);
    eve_description_clear(&description);
    if (status != EVE_ERR_FORMAT)
        return status;
    status = run(file, "DELETE FROM setting WHERE style = ?1", style, NULL, 0, error);
    return status == EVE_OK
               ? run(file, "DELETE FROM summary WHERE style = ?1", style, NULL, 0, error)
               : status;
}

eve_status
eve_write_setting(eve_file *file, const char *style, const char *name, double value,
                  eve_error *error)
{
    int64_t count = 0;
    eve_status status = clear_if_damaged(file, style, error);
    if (status == EVE_OK)
        status = run(file,
                     isnan(value) ? "DELETE FROM setting WHERE style = ?1 AND name = ?2"
                                  : "REPLACE INTO setting VALUES (?1, ?2, ?3)",
                     style, name, value, error);
    if (status == EVE_OK)
        status = eve_file_integer(file, "SELECT count(*) FROM setting WHERE style = ?1", style,
                                  &count, error);
    if (count > EVE_MAX_SETTINGS)
        return eve_fail(error, EVE_ERR_LIMIT, "a style has at most %d settings", EVE_MAX_SETTINGS);
    return status;
}

eve_status
eve_write_summary(eve_file *file, const char *style, const char *summary, eve_error *error)
{
    eve_status status = clear_if_damaged(file, style, error);
    if (status != EVE_OK)
        return status;
    return run(file,
               summary[0] ? "REPLACE INTO summary VALUES (?1, ?2)"
                          : "DELETE FROM summary WHERE style = ?1",
               style, summary, 0, error);
}

eve_status
eve_prune_descriptions(eve_file *file, eve_error *error)
{
    return eve_file_run(file,
                        "DELETE FROM setting WHERE style NOT IN (SELECT style FROM exemplar);"
                        "DELETE FROM summary WHERE style NOT IN (SELECT style FROM exemplar)",
                        error);
}
