#include "config.h"

#include "morph/models.h"

#include "cli/cli.h"
#include "cli/styles.h"
#include "cli/terminal.h"
#include "cli/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LINE_WIDTH 80

int
models_find(const char *name, const eve_model_info **out)
{
    if ((*out = eve_model_find(name)))
        return CLI_OK;
    text_list known = {0};
    for (size_t i = 0; eve_model_at(i); i++)
        text_list_add(&known, eve_model_at(i)->name);
    return cli_bad_usage("no model '%s' (a style goes after --style); the models are: %s", name,
                         known.text);
}

static void
print_wrapped(int indent, const char *text)
{
    for (int column = 0; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column > 0 && column + 1 + length > LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column > 0 ? 1 : indent, "", length, text);
        text += length;
    }
    putchar('\n');
}

/* Shell completion reads these lines: a model starts its line, and a parameter has two spaces. */
static void
print_param(const eve_param_info *param)
{
    printf("  %s=", param->name);
    if (param->choices) {
        for (size_t i = 0; param->choices[i]; i++)
            printf("%s%s", i ? "|" : "", param->choices[i]);
        printf(" (default %s)\n", param->choices[lrint(param->initial - param->min)]);
    } else {
        printf("%g..%g%s%s (%sdefault %g)\n", param->min, param->max, *param->unit ? " " : "",
               param->unit, param->whole ? "whole, " : "", param->initial);
    }
    print_wrapped(8, param->summary);
}

static void
print_model(const eve_model_info *model)
{
    text_list traits = {0};
    if (model == eve_model_at(0))
        text_list_add(&traits, "the default");
    if (model->takes_style)
        text_list_add(&traits, model->default_style ? "needs a style" : "can take a style");
    if (model->runs_live)
        text_list_add(&traits, "can run live");
    printf(traits.count ? "%s (%s)\n" : "%s%s\n", model->name, traits.text);
    print_wrapped(4, model->summary);
    for (size_t i = 0; eve_model_param_at(model, i); i++)
        print_param(eve_model_param_at(model, i));
}

int
models_list(const eve_model_info *only)
{
    if (only)
        print_model(only);
    for (size_t i = 0; !only && eve_model_at(i); i++) {
        if (i > 0)
            putchar('\n');
        print_model(eve_model_at(i));
    }
    return cli_finish(CLI_OK);
}

static void
print_style(const eve_listing *listing, const eve_style_info *style, int width)
{
    style_contents contents = styles_contents(listing, style->name);
    terminal_print_cell(stdout, style->name, width + 2);
    if (*style->summary)
        terminal_printf(stdout, "%s", style->summary);
    else
        printf("%zu %s%s, with no summary", contents.n_voices + contents.n_notes,
               style->instrument ? "note" : "sample",
               contents.n_voices + contents.n_notes == 1 ? "" : "s");
    puts(style->instrument ? " (for --model instrument)" : "");
}

/* Voices come before instruments. */
int
models_list_styles(const char *db_path)
{
    eve_db *db;
    eve_listing *listing = NULL;
    eve_error error;
    bool ok = !eve_db_open(db_path, 0, &db, &error) && !eve_db_list(db, &listing, &error);
    eve_db_close(db);
    if (!ok)
        return cli_fail("%s", error.message);
    const eve_style_info *style;
    int width = 0;
    for (size_t i = 0; (style = eve_listing_style_info_at(listing, i)); i++)
        if (terminal_columns(style->name) > width)
            width = terminal_columns(style->name);
    for (int instruments = 0; instruments <= 1; instruments++)
        for (size_t i = 0; (style = eve_listing_style_info_at(listing, i)); i++)
            if (style->instrument == instruments)
                print_style(listing, style, width);
    if (width == 0)
        cli_warn("the database has no styles; eve-db-add makes one");
    eve_listing_free(listing);
    return cli_finish(CLI_OK);
}
