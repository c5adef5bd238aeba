/* The list of models. The first is the default. */
#include <string.h>

#include "models/model.h"

extern const eve_model eve_model_morph;
extern const eve_model eve_model_distortion;
extern const eve_model eve_model_rattle;
extern const eve_model eve_model_growl;
extern const eve_model eve_model_grunt;
extern const eve_model eve_model_scream;
extern const eve_model eve_model_angus;
extern const eve_model eve_model_octave_rough;
extern const eve_model eve_model_subharmonic;
extern const eve_model eve_model_instrument;

static const eve_model *const MODELS[] = {
    &eve_model_morph,       &eve_model_distortion, &eve_model_rattle, &eve_model_growl,
    &eve_model_grunt,       &eve_model_scream,     &eve_model_angus,  &eve_model_octave_rough,
    &eve_model_subharmonic, &eve_model_instrument,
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
        if (!name || strcmp(model->name, name) == 0)
            break;
    return model;
}
