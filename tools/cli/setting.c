#include "config.h"

#include "cli/setting.h"

#include "cli/cli.h"
#include "cli/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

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
setting_parse(const eve_model_info *model, const char *text, param_setting *out)
{
    size_t key_length = strcspn(text, "=");
    if (!text[key_length])
        return cli_bad_usage(
            "a setting is KEY=VALUE, not '%s'; eve-morph --list-models shows the keys", text);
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
