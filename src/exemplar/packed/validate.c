#include "exemplar/packed/validate.h"

#include <math.h>
#include <string.h>

#include "exemplar/packed/fields.h"

/* Leaves room for float files that were saved at the scale of 16-bit integers, and keeps squares
 * and their sums far from overflow. */
#define MAX_MAGNITUDE 1e6f
/* A mean that cannot pass 1 may do so by rounding. */
#define MAX_STEADINESS 1.001f
#define MIN_F0_STEP_S 1e-6

const char *
eve_header_fault(const eve_exemplar *exemplar)
{
    const eve_exemplar_info *info = &exemplar->info;
    const char *fault = eve_fields_fault(EVE_FIELDS_EXEMPLAR, exemplar);
    if (!fault && info->instrument)
        fault = eve_fields_fault(EVE_FIELDS_INSTRUMENT, info->instrument);
    if (fault)
        return fault;
    /* A frame of slack either way, for rounding. */
    double end_s = (double)(info->n_frames + 1) / info->rate_hz;
    if ((double)(info->n_frames - 1) > EVE_MAX_EXEMPLAR_S * info->rate_hz)
        return "n_frames";
    if (info->loop_start_s >= info->loop_end_s || info->loop_end_s > end_s)
        return "loop points";
    if (info->instrument && (info->instrument->sustain_s > info->instrument->release_s ||
                             info->instrument->release_s > end_s))
        return "sustain and release points";
    if (info->n_f0 == 0)
        return exemplar->character.f0_hz == 0 ? NULL : "n_f0";
    if (exemplar->character.f0_hz < EVE_STORE_MIN_F0_HZ)
        return "f0_hz";
    if (info->f0_step_s < MIN_F0_STEP_S)
        return "f0_step_s";
    return exemplar->n_layers == 1 ? NULL : "n_layers";
}

const char *
eve_layer_shape_fault(const eve_exemplar *exemplar, const eve_layer *layer)
{
    const char *fault = eve_fields_fault(EVE_FIELDS_LAYER, layer);
    if (fault)
        return fault;
    if (layer->loop_start + EVE_MIN_LOOP_ROWS > layer->loop_end || layer->loop_end > layer->n_rows)
        return "loop points";
    return layer->f0_hz < exemplar->info.rate_hz / 2 ? NULL : "layer f0_hz";
}

/* NaN is outside. Without a branch, so that the loops below vectorise. */
static int
is_outside(float x, float low, float high)
{
    return !(x >= low) | !(x <= high);
}

static bool
all_within(const float *x, size_t n, float low, float high)
{
    int outside = 0;
    for (size_t i = 0; i < n; i++)
        outside |= is_outside(x[i], low, high);
    return !outside;
}

const char *
eve_layer_data_fault(const eve_layer *layer)
{
    if (!all_within(layer->steadiness, layer->n_bands, 0, MAX_STEADINESS))
        return "steadiness";
    if (!all_within(layer->amplitude, layer->n_bands, 0, MAX_MAGNITUDE))
        return "amplitude";
    size_t n_harmonics = eve_layer_knots(layer) * layer->n_bands;
    int outside = 0;
    for (size_t i = 0; i < n_harmonics; i++)
        outside |= is_outside(layer->harmonics[i].amplitude, 0, MAX_MAGNITUDE) |
                   is_outside(layer->harmonics[i].phase, -MAX_MAGNITUDE, MAX_MAGNITUDE);
    return outside ? "harmonics" : NULL;
}

const char *
eve_recording_fault(const eve_exemplar *exemplar)
{
    const eve_exemplar_info *info = &exemplar->info;
    if (!exemplar->audio ||
        !all_within(exemplar->audio, info->n_frames, -MAX_MAGNITUDE, MAX_MAGNITUDE))
        return "audio";
    if (info->n_f0 > 0 &&
        (!exemplar->f0_hz ||
         !all_within(exemplar->f0_hz, info->n_f0, EVE_STORE_MIN_F0_HZ, EVE_STORE_MAX_F0_HZ)))
        return "f0_track";
    return NULL;
}

const char *
eve_summary_fault(const char *summary)
{
    for (const unsigned char *c = (const unsigned char *)summary; *c; c++)
        if (*c < ' ' || *c == 0x7F || (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0))
            return "summary";
    return strlen(summary) <= EVE_MAX_SUMMARY_BYTES ? NULL : "summary";
}

bool
eve_is_setting_name(const char *name)
{
    size_t n = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
    return n > 0 && n <= EVE_MAX_SETTING_NAME_BYTES && name[n] == '\0';
}

const char *
eve_next_setting_fault(const eve_description *description, const char *name, double value)
{
    size_t n = description->n_settings;
    if (n == EVE_MAX_SETTINGS)
        return "number of settings";
    bool in_order = n == 0 || strcmp(description->settings[n - 1]->name, name) < 0;
    return in_order && eve_is_setting_name(name) && isfinite(value) ? NULL : "setting";
}

uint64_t
eve_layer_bytes(const eve_layer *layer)
{
    uint64_t per_band = (uint64_t)layer->n_rows * sizeof(eve_gain) +
                        (uint64_t)eve_layer_knots(layer) * sizeof(eve_harmonic) + 2 * sizeof(float);
    return per_band * layer->n_bands;
}

uint64_t
eve_analysis_bytes(const eve_exemplar *exemplar)
{
    uint64_t n_bytes = 0;
    for (size_t i = 0; i < exemplar->n_layers; i++)
        n_bytes += eve_layer_bytes(&exemplar->layers[i]);
    return n_bytes;
}
