#include "config.h"

#include "morph/models.h"

#include "cli/cli.h"
#include "cli/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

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

static int
parse_choice(const eve_param_info *param, const char *word, double *value)
{
    text_list known = {0};
    for (int i = 0; param->choices[i]; i++) {
        if (strcasecmp(word, param->choices[i]) == 0) {
            *value = param->min + i;
            return CLI_OK;
        }
        text_list_add(&known, param->choices[i]);
    }
    return cli_bad_usage("%s cannot be '%s'; the choices are: %s", param->name, word, known.text);
}

static int
parse_value(const eve_param_info *param, const char *text, double *value)
{
    if (param->choices)
        return parse_choice(param, text, value);
    if (!cli_number(param->name, text, param->min, param->max, value))
        return CLI_BAD_USAGE;
    if (param->whole && *value != floor(*value))
        return cli_bad_usage("%s takes a whole number, not '%s'", param->name, text);
    return CLI_OK;
}

int
models_parse_setting(const eve_model_info *model, const char *text, param_setting *out)
{
    size_t key_length = strcspn(text, "=");
    if (!text[key_length])
        return cli_bad_usage("--set takes KEY=VALUE, not '%s'; --list-models shows the keys", text);
    text_list known = {0};
    const eve_param_info *param;
    for (size_t i = 0; (param = eve_model_param_at(model, i)); i++) {
        if (strncmp(param->name, text, key_length) == 0 && !param->name[key_length]) {
            out->name = param->name;
            return parse_value(param, text + key_length + 1, &out->value);
        }
        text_list_add(&known, param->name);
    }
    return cli_bad_usage("the model %s has no parameter '%.*s'; it has: %s", model->name,
                         (int)key_length, text, known.count ? known.text : "none");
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
