#include "rough/levels.h"

#include <stdlib.h>

#include "base/error.h"
#include "dsp/series.h"

enum {
    SMOOTH_STEPS = 8,
    LOOP_MARGIN_STEPS = 2
};

/* Ten times the dither of a 16-bit file. */
#define SILENCE_DB (-76.0)

bool
eve_levels_measure(const eve_recording *sound, eve_levels *out)
{
    size_t n = out->n_steps = eve_comb_steps(sound);
    float *power = calloc(n, sizeof *power);
    out->db = power ? calloc(n, sizeof *out->db) : NULL;
    for (size_t i = 0; out->db && i < n; i++) {
        eve_recording part = eve_recording_part(sound, ((double)i - 0.5) * EVE_COMB_STEP_S,
                                                ((double)i + 0.5) * EVE_COMB_STEP_S);
        for (size_t j = 0; j < part.n_frames; j++)
            power[i] += part.samples[j] * part.samples[j] / (float)part.n_frames;
    }
    if (out->db)
        eve_series_smooth(power, n, SMOOTH_STEPS, out->db);
    for (size_t i = 0; out->db && i < n; i++)
        out->db[i] = (float)eve_power_to_db(out->db[i] * sound->scale * sound->scale);
    free(power);
    return out->db != NULL;
}

double
eve_levels_typical_db(const eve_levels *levels, eve_steps span)
{
    double sum = 0, total = 1e-30;
    for (size_t i = span.first; i < span.first + span.n; i++) {
        double amplitude = eve_db_to_gain(levels->db[i]);
        sum += amplitude * levels->db[i];
        total += amplitude;
    }
    return sum / total;
}

double
eve_level_worth(double db, double typical_db)
{
    double worth = (db - typical_db + 7.5) / 3;
    return worth > 0 ? fmin(worth, 1) : fmax(worth * (1 - worth), -10);
}

eve_steps
eve_best_steps(const float *values, size_t n, size_t most, double *sum)
{
    eve_steps best = {0, 0};
    *sum = -INFINITY;
    for (size_t first = 0; first < n; first++) {
        double running = 0;
        /* A span that starts with a loss is beaten by its own remainder. */
        for (size_t i = first; i < n && i - first < most && running >= 0; i++) {
            running += values[i];
            if (running > *sum) {
                *sum = running;
                best = (eve_steps){first, i + 1 - first};
            }
        }
    }
    return best;
}

eve_status
eve_recording_usable(const eve_recording *sound, eve_error *error)
{
    if (eve_recording_length_s(sound) < EVE_SHORTEST_S - 1e-3)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "%.0f ms is too short: it takes a sound held for %.0f ms, and better for "
                        "2 to 4 seconds",
                        1000 * eve_recording_length_s(sound), 1000 * EVE_SHORTEST_S);
    eve_levels levels;
    if (!eve_levels_measure(sound, &levels))
        return eve_fail_nomem(error);
    double loudest_db = eve_series_quantile(levels.db, levels.n_steps, 1);
    free(levels.db);
    if (loudest_db < SILENCE_DB)
        return eve_fail(error, EVE_ERR_UNSUITABLE,
                        "there is only silence: the level stays below %.0f dB; choose another "
                        "stretch or recording",
                        SILENCE_DB);
    return EVE_OK;
}

bool
eve_choose_loop(const eve_recording *sound, double *start_s, double *end_s)
{
    eve_levels levels;
    if (!eve_levels_measure(sound, &levels))
        return false;
    double typical_db = eve_levels_typical_db(&levels, (eve_steps){0, levels.n_steps}), sum = 0;
    for (size_t i = 0; i < levels.n_steps; i++)
        levels.db[i] = (float)eve_level_worth(levels.db[i], typical_db);
    eve_steps span = eve_best_steps(levels.db, levels.n_steps, levels.n_steps, &sum);
    free(levels.db);
    size_t first = eve_max_size(span.first, LOOP_MARGIN_STEPS);
    *start_s = (double)first * EVE_COMB_STEP_S;
    *end_s = fmin((double)(span.first + span.n - 1) * EVE_COMB_STEP_S,
                  eve_recording_length_s(sound) - LOOP_MARGIN_STEPS * EVE_COMB_STEP_S);
    return true;
}
