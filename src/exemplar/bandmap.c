#include "exemplar/bandmap.h"

/* A harmonic keeps its band until the pitch has moved this far, so that vibrato does not make the
 * high ones hop from band to band, which would smear their sub-harmonics. */
static const double SLACK = 0.06;

/* Above the layer's last band, its top third is used over again. */
static size_t
band_for(const eve_layer *layer, double harmonic)
{
    size_t band = harmonic < 1.5 ? 0 : (size_t)(harmonic - 0.5), n = layer->n_bands;
    size_t n_reused = eve_max_size(1, (n + 2) / 3);
    return band < n ? band : n - n_reused + (band - n) % n_reused;
}

bool
eve_bandmap_update(eve_bandmap *map, const eve_layer *layer, double f0_hz, size_t n_bands)
{
    if (map->n_bands == 0 || fabs(f0_hz - map->f0_hz) > SLACK * map->f0_hz) {
        map->n_bands = 0;
        map->f0_hz = f0_hz;
    }
    if (n_bands <= map->n_bands)
        return false;
    double ratio = map->f0_hz / layer->f0_hz;
    for (size_t b = map->n_bands; b < n_bands; b++)
        map->bands[b] = (uint16_t)band_for(layer, (double)(b + 1) * ratio);
    map->n_bands = n_bands;
    return true;
}
