/* What the modulators of ANGUS are to do: its parameters, and the regime that they, the wandering
 * or a style make of them. */
#ifndef EVE_MODELS_ANGUS_REGIME_H
#define EVE_MODELS_ANGUS_REGIME_H

#include "dsp/random.h"
#include "models/model.h"

enum {
    EVE_MOST_MODULATORS = 25
};

enum {
    EVE_ANGUS_MODULATORS,
    EVE_ANGUS_DEPTH,
    EVE_ANGUS_HIGHPASS,
    EVE_ANGUS_MIX,
    EVE_ANGUS_NOISE_AMP,
    EVE_ANGUS_NOISE_SMOOTH,
    EVE_ANGUS_TRANSITION,
    EVE_ANGUS_WANDER,
    EVE_ANGUS_DEPTH_1,
    EVE_ANGUS_HIGHPASS_1 = EVE_ANGUS_DEPTH_1 + EVE_MOST_MODULATORS,
    EVE_ANGUS_PARAMS = EVE_ANGUS_HIGHPASS_1 + EVE_MOST_MODULATORS
};

extern const eve_param_info eve_angus_params[EVE_ANGUS_PARAMS];

/* noise_amp scales noise that is even over -1..1 and drawn this often, whatever the stream's rate.
 */
#define EVE_ANGUS_NOISE_RATE_HZ 44100.0

typedef struct {
    double divisor; /* it runs at f0 over this */
    double depth, highpass_hz, noise_amp;
} eve_modulator_setting;

typedef struct {
    size_t n_modulators; /* at least 1; number i, from 0, has the divisor i + 2 */
    eve_modulator_setting modulators[EVE_MOST_MODULATORS];
    double noise_smooth_s, transition_s;
} eve_regime;

typedef struct {
    /* Of the wandering. */
    double extra_share; /* of the modulators that it may add */
    double slowness;    /* the transition's length, as a multiple of the parameter */
    double left_s;
    /* The style is only ever compared, as it may have been freed. */
    const eve_style *fitted_style;
    double fitted_hz;
    eve_regime fitted;
} eve_regime_source;

/* The regime for the next step_s. Zero the source to begin anew. */
void eve_regime_next(eve_regime_source *source, const eve_control *control, double step_s,
                     eve_random *random, eve_regime *regime);

#endif
