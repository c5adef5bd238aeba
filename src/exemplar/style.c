#include "exemplar/style.h"

#include <stdlib.h>

#include "base/memory.h"

static void
free_exemplars(eve_exemplar *const *exemplars, size_t n_exemplars)
{
    for (size_t i = 0; i < n_exemplars; i++)
        eve_exemplar_free(exemplars[i]);
}

/* Layers of equal pitch keep their order, which qsort would not promise. */
static void
insert_layer(eve_style *style, const eve_layer *layer)
{
    size_t at = style->n_layers++;
    for (; at > 0 && style->layers[at - 1]->f0_hz > layer->f0_hz; at--)
        style->layers[at] = style->layers[at - 1];
    style->layers[at] = layer;
}

eve_status
eve_style_adopt(eve_exemplar *const *exemplars, size_t n_exemplars, eve_style **out)
{
    *out = NULL;
    if (n_exemplars == 0)
        return EVE_ERR_ARG;
    eve_style *style = calloc(1, sizeof *style);
    if (style) {
        style->description = eve_description_empty();
        style->exemplars = eve_duplicate(exemplars, n_exemplars, sizeof(eve_exemplar *));
        style->layers = calloc(n_exemplars, EVE_MAX_LAYERS * sizeof(eve_layer *));
    }
    if (!style || !style->exemplars || !style->layers) {
        free_exemplars(exemplars, n_exemplars);
        eve_style_free(style);
        return EVE_ERR_NOMEM;
    }
    style->n_exemplars = n_exemplars;
    style->description.info.instrument = true;
    for (size_t i = 0; i < n_exemplars; i++) {
        if (!exemplars[i]->info.instrument)
            style->description.info.instrument = false;
        for (size_t k = 0; k < exemplars[i]->n_layers; k++)
            insert_layer(style, &exemplars[i]->layers[k]);
    }
    *out = style;
    return EVE_OK;
}

eve_status
eve_style_new(const eve_exemplar *const *exemplars, size_t n_exemplars, eve_style **out)
{
    *out = NULL;
    if (n_exemplars == 0)
        return EVE_ERR_ARG;
    eve_exemplar **copies = calloc(n_exemplars, sizeof(eve_exemplar *));
    if (!copies)
        return EVE_ERR_NOMEM;
    size_t n_copies = 0;
    while (n_copies < n_exemplars &&
           (copies[n_copies] = eve_exemplar_copy_analysis(exemplars[n_copies])))
        n_copies++;
    eve_status status = EVE_ERR_NOMEM;
    if (n_copies == n_exemplars)
        status = eve_style_adopt(copies, n_copies, out);
    else
        free_exemplars(copies, n_copies);
    free(copies);
    return status;
}

void
eve_style_free(eve_style *style)
{
    if (!style)
        return;
    free_exemplars(style->exemplars, style->n_exemplars);
    free(style->exemplars);
    free(style->layers);
    eve_description_clear(&style->description);
    free(style);
}

const eve_style_info *
eve_style_describe(const eve_style *style)
{
    return &style->description.info;
}
