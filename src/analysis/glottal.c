#include "analysis/glottal.h"

#include <stdlib.h>

#include "analysis/series.h"

bool
eve_glottal_read(const eve_sound *sound, const eve_comb *comb, eve_reading *out)
{
    (void)sound;
    float *path = calloc(comb->n_steps, sizeof *path);
    bool ok = path && eve_comb_follow(comb, 0, path);
    double fit = 0;
    for (size_t i = 0; ok && i < comb->n_steps; i++)
        fit += eve_comb_fit(comb, i, path[i]) / (double)comb->n_steps;
    if (ok)
        *out = (eve_reading){fit > 0.12 ? eve_series_quantile(path, comb->n_steps, 0.5) : 0, -1};
    free(path);
    return ok;
}

bool
eve_glottal_find(const eve_sound *sound, eve_reading *out)
{
    eve_comb comb;
    bool ok = eve_comb_measure(sound, 0, &comb) && eve_glottal_read(sound, &comb, out);
    free(comb.fit);
    return ok;
}
