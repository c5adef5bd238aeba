/* The five extreme vocal effects, as data. Figure numbers are those of Nieto (2008). */
#include "base/memory.h"
#include "models/extreme/extreme.h"
#include "models/extreme/phrase.h"
#include "models/pulses.h"

// clang-format off
/* Figures 3.3 and 3.9. Rattle differs from distortion in its first pulse only. */
static const float DISTORTION_HZ[] =
    {0,    400,    500,   600,   700,   800, 1000, 1400, 1500, 2000, 3000, 3500, 5000, 5500, 6000, 10000, 12000};
static const float DISTORTION_FIRST[] =
    {3,      2,      2,     2,     1,     0,   -6,    0,    0,    0,    2,  -15,  -15,    0,    0,     0,     0};
static const float RATTLE_FIRST[] =
    {3,      2,      4,  3.5f,     3,     0,   -4,    2,    2,    2,    4,  -15,  -15,    0,    0,     0,     0};
static const float DISTORTION_SECOND[] =
    {3,  -0.6f,  -1.5f, -2.4f, -3.3f, -4.2f,   -6,    0,    0,  -10,  -10,  -15,  -15,    0,    6,     6,     0};
static const float DISTORTION_REST[] =
    {3, -0.33f, -1.67f,    -2,    -3,    -4,   -6,    0,    0,  -10,  -10,  -15,  -15,    0,    0,     0,     0};

/* Figure 3.15. */
static const float GROWL_HZ[]     = {0, 160, 260,   800, 1000, 1400, 1500, 2000, 2500, 3000, 3500, 5000, 5500, 12000};
static const float GROWL_FIRST[]  = {3,   7,   0, 2.92f,    4,   10,    4,    4,   10,    4,    0,    0,    4,     4};
static const float GROWL_SECOND[] = {0,   0,   0,     0,  -16,    0,    0,    0,    6,   12,    0,    0,    0,     0};
static const float GROWL_REST[]   = {0,   0,   0,     0,   -6,    0,    0,    0,    1,    2,    0,    0,    0,     0};

/* Figure 3.21, which holds from the third pulse on. */
static const float GRUNT_HZ[]   = { 0, 250, 400, 600, 1400, 5000, 9000, 22050};
static const float GRUNT_REST[] = {-3, -10,   0,  10,    0,    3,   20,     0};

/* These are measured, as docs/reference/models.md tells. They end where the recordings do. */
static const float MEASURED_HZ[]   = {     0,    250,   500,  1000,  2000, 4000,  8000, 16000};
static const float GRUNT_FIRST[]   = {  3.1f,   3.1f,  3.8f,  7.8f, 10.3f, 8.6f, 14.6f,     0};
static const float GRUNT_SECOND[]  = {  1.1f,   1.1f,  0.1f,  3.1f,  6.1f, 7.1f, 15.2f,     0};
static const float SCREAM_FIRST[]  = {-10.7f, -10.7f, -4.0f,  3.2f, 11.2f, 6.8f,  2.0f,     0};
static const float SCREAM_SECOND[] = {-11.5f, -11.5f, -5.8f, -1.6f,  8.0f, 2.8f,  0.8f,     0};
static const float SCREAM_REST[]   = {-11.3f, -11.3f, -5.3f, -0.7f,  9.0f, 3.5f,  0.6f,     0};

#define FILTER(hz, db) {EVE_COUNT(hz), hz, db}
// clang-format on

_Static_assert(EVE_COUNT(DISTORTION_HZ) <= EVE_MOST_FILTER_POINTS, "the longest filter fits");

static const eve_pulse_filter DISTORTION[EVE_PULSE_KINDS] = {
    FILTER(DISTORTION_HZ, DISTORTION_FIRST), FILTER(DISTORTION_HZ, DISTORTION_SECOND),
    FILTER(DISTORTION_HZ, DISTORTION_REST)};
static const eve_pulse_filter RATTLE[EVE_PULSE_KINDS] = {FILTER(DISTORTION_HZ, RATTLE_FIRST),
                                                         FILTER(DISTORTION_HZ, DISTORTION_SECOND),
                                                         FILTER(DISTORTION_HZ, DISTORTION_REST)};
static const eve_pulse_filter GROWL[EVE_PULSE_KINDS] = {
    FILTER(GROWL_HZ, GROWL_FIRST), FILTER(GROWL_HZ, GROWL_SECOND), FILTER(GROWL_HZ, GROWL_REST)};
static const eve_pulse_filter GRUNT[EVE_PULSE_KINDS] = {FILTER(MEASURED_HZ, GRUNT_FIRST),
                                                        FILTER(MEASURED_HZ, GRUNT_SECOND),
                                                        FILTER(GRUNT_HZ, GRUNT_REST)};
static const eve_pulse_filter SCREAM[EVE_PULSE_KINDS] = {FILTER(MEASURED_HZ, SCREAM_FIRST),
                                                         FILTER(MEASURED_HZ, SCREAM_SECOND),
                                                         FILTER(MEASURED_HZ, SCREAM_REST)};

// clang-format off
#define PARAMS(noise, timbre, min_pulses, max_pulses, gain_db, pitch_hz, first_db, second_db)      \
    {                                                                                              \
        [EVE_EXTREME_FILTERS] = {"filters", "",                                                    \
            "scales the dB of the pulses' filters; 0 is flat", 0, 2, 1, false, NULL},              \
        [EVE_EXTREME_NOISE] = {"noise", "",                                                        \
            "scatters the phases; at 1 no pitch is left", 0, 1, noise, false, NULL},               \
        [EVE_EXTREME_TIMBRE] = {"timbre", "",                                                      \
            "multiplies the formants' frequencies", 0.6, 1.5, timbre, false, NULL},                \
        [EVE_EXTREME_MIN_PULSES] = {"min_pulses", "",                                              \
            "the fewest glottal pulses in a macro pulse", 1, 16, min_pulses, true, NULL},          \
        [EVE_EXTREME_MAX_PULSES] = {"max_pulses", "",                                              \
            "the most glottal pulses in a macro pulse", 1, 16, max_pulses, true, NULL},            \
        [EVE_EXTREME_GAIN_VARIATION] = {"gain_variation", "dB",                                    \
            "random change of each pulse's filter", 0, 6, gain_db, false, NULL},                   \
        [EVE_EXTREME_PITCH_VARIATION] = {"pitch_variation", "Hz",                                  \
            "random change of each pulse's pitch, at most", 0, 30, pitch_hz, false, NULL},         \
        [EVE_EXTREME_HARMONIC_1] = {"harmonic_1", "dB",                                            \
            "gain of the fundamental", -30, 12, first_db, false, NULL},                            \
        [EVE_EXTREME_HARMONIC_2] = {"harmonic_2", "dB",                                            \
            "gain of the second harmonic", -30, 12, second_db, false, NULL},                       \
        [EVE_EXTREME_END_DEGREE] = {"end_degree", "",                                              \
            "multiplies the effect as a phrase ends", 0, 2, 1, false, NULL},                       \
        [EVE_EXTREME_END_TIMBRE] = {"end_timbre", "",                                              \
            "multiplies the formants' frequencies as a phrase ends", 0.6, 1.5, 1, false, NULL},    \
    }

/* Figures 3.4, 3.10, 3.16 and 3.22.                     noise timbre pulses gain pitch harmonics */
static const eve_param_info DISTORTION_PARAMS[] = PARAMS(0.15, 0.95,  2, 5,  1,   3,    -10,  0);
static const eve_param_info RATTLE_PARAMS[]     = PARAMS(0,    1,     2, 2,  1,   0,      0,  0);
static const eve_param_info GROWL_PARAMS[]      = PARAMS(0.25, 0.8,   3, 3,  1,   0,     -5,  0);
static const eve_param_info GRUNT_PARAMS[]      = PARAMS(0.8,  0.85,  3, 6,  1,   0,     -2, -5);
static const eve_param_info SCREAM_PARAMS[]     = PARAMS(0.65, 1.2,   4, 5,  1,   3,      0,  0);
// clang-format on

#define MODEL(model_name, model_summary, filters, table)                                           \
    {                                                                                              \
        .info = {.name = (model_name), .summary = (model_summary), .runs_live = true},             \
        .params = (table), .n_params = EVE_EXTREME_PARAMS, .preset = (filters),                    \
        .lookahead_s = EVE_BANK_LOOKAHEAD_S, .endings_s = EVE_PHRASE_LOOKAHEAD_S,                  \
        .create = eve_extreme_create, .destroy = eve_extreme_destroy, .reset = eve_extreme_reset,  \
        .start = eve_pulses_start, .render = eve_pulses_render,                                    \
    }

const eve_model eve_model_distortion =
    MODEL("eve-distortion", "rock distortion: uneven macro pulses, a weak fundamental", DISTORTION,
          DISTORTION_PARAMS);
const eve_model eve_model_rattle =
    MODEL("eve-rattle", "a light rasp: every second pulse differs", RATTLE, RATTLE_PARAMS);
const eve_model eve_model_growl = MODEL(
    "eve-growl", "a jazz or blues growl: pulses in threes, low formants", GROWL, GROWL_PARAMS);
const eve_model eve_model_grunt =
    MODEL("eve-grunt", "a death-metal grunt: dark, with hardly any pitch", GRUNT, GRUNT_PARAMS);
const eve_model eve_model_scream = MODEL(
    "eve-scream", "a hardcore scream: bright and noisy, high formants", SCREAM, SCREAM_PARAMS);
