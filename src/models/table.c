/* The list of models. The first is the default. */
#include <string.h>

#include "models/model.h"

extern const eve_model eve_model_morph;

static const eve_model *const MODELS[] = {
    &eve_model_morph,
};

const eve_model_info *
eve_model_at(size_t index)
{
    return index < sizeof MODELS / sizeof(eve_model *) ? &MODELS[index]->info : NULL;
}

const eve_param_info *
eve_model_param_at(const eve_model_info *model, size_t index)
{
    return index < eve_model_of(model)->n_params ? &eve_model_of(model)->params[index] : NULL;
}

const eve_model_info *
eve_model_find(const char *name)
{
    const eve_model_info *model = NULL;
    for (size_t i = 0; (model = eve_model_at(i)); i++)
        if (strcmp(model->name, name) == 0)
            break;
    return model;
}
