#include "models/angus/regime.h"

#include "models/angus/fit.h"

// clang-format off
#define DEPTH(n) {"depth_" #n, "", "multiplies the depth of that modulator", 0, 4, 1, false, NULL}
#define HIGHPASS(n) \
    {"highpass_" #n, "", "multiplies the high-pass frequency of that modulator", 0, 20, 1, false, NULL}
#define FOR_EACH(X)                                                                                \
    X(1), X(2), X(3), X(4), X(5), X(6), X(7), X(8), X(9), X(10), X(11), X(12), X(13), X(14),       \
    X(15), X(16), X(17), X(18), X(19), X(20), X(21), X(22), X(23), X(24), X(25)
// clang-format on

_Static_assert((int)EVE_ANGUS_PARAMS <= (int)EVE_MAX_PARAMS, "a control holds them all");

const eve_param_info eve_angus_params[EVE_ANGUS_PARAMS] = {
    [EVE_ANGUS_MODULATORS] = {"modulators", "", "how many; number n runs at f0 / (n + 1)", 1,
                              EVE_MOST_MODULATORS, 3, true, NULL},
    [EVE_ANGUS_DEPTH] = {"depth", "", "of each modulator", 0, 1, 0.6, false, NULL},
    [EVE_ANGUS_HIGHPASS] = {"highpass", "Hz", "keeps the side bands out of the lows", 0, 8000, 500,
                            false, NULL},
    [EVE_ANGUS_MIX] = {"mix", "", "gain of all side bands, also with a style", 0, 4, 1, false,
                       NULL},
    [EVE_ANGUS_NOISE_AMP] = {"noise_amp", "", "noise on the modulators' frequencies", 0, 20, 1,
                             false, NULL},
    [EVE_ANGUS_NOISE_SMOOTH] = {"noise_smooth", "ms", "period of the low-pass on that noise", 0,
                                500, 20, false, NULL},
    [EVE_ANGUS_TRANSITION] = {"transition", "ms", "how long a change takes", 10, 2000, 100, false,
                              NULL},
    [EVE_ANGUS_WANDER] = {"wander", "", "up to this many more modulators come and go", 0,
                          EVE_MOST_MODULATORS - 1, 0, true, NULL},
    FOR_EACH(DEPTH),
    FOR_EACH(HIGHPASS),
};

/* Section 3.3 of the paper has transitions of 100 to 500 ms. */
static const double SLOWEST = 5;
/* The exemplar is chosen anew once the pitch has moved by two semitones, and so not by vibrato. */
static const double REFIT_RATIO = 1.12;

static void
regime_of_params(const float *params, eve_regime *regime)
{
    regime->n_modulators = (size_t)params[EVE_ANGUS_MODULATORS];
    regime->noise_smooth_s = params[EVE_ANGUS_NOISE_SMOOTH] / 1000;
    for (size_t i = 0; i < EVE_MOST_MODULATORS; i++)
        regime->modulators[i] =
            (eve_modulator_setting){(double)(i + 2), params[EVE_ANGUS_DEPTH],
                                    params[EVE_ANGUS_HIGHPASS], params[EVE_ANGUS_NOISE_AMP]};
}

/* The modulators share the power of those that were asked for, so that the kind of roughness
 * wanders and not its degree. */
static void
wander(eve_regime_source *source, const float *params, double step_s, eve_random *random,
       eve_regime *regime)
{
    if ((source->left_s -= step_s) <= 0) {
        source->extra_share = eve_random_between(random, 0, 1);
        source->slowness = eve_random_between(random, 1, SLOWEST);
        source->left_s = source->slowness * regime->transition_s;
    }
    size_t fewest = regime->n_modulators;
    size_t most = eve_min_size(fewest + (size_t)params[EVE_ANGUS_WANDER], EVE_MOST_MODULATORS);
    regime->n_modulators += (size_t)(source->extra_share * (double)(most - fewest + 1));
    regime->transition_s *= source->slowness;
    double share = sqrt((double)fewest / (double)regime->n_modulators);
    for (size_t i = 0; i < regime->n_modulators; i++)
        regime->modulators[i].depth *= share;
}

static void
regime_of_style(eve_regime_source *source, const eve_control *control, eve_regime *regime)
{
    double f0_hz = control->f0_hz;
    if (control->style != source->fitted_style || f0_hz > source->fitted_hz * REFIT_RATIO ||
        f0_hz < source->fitted_hz / REFIT_RATIO) {
        eve_regime_fit(control->style, f0_hz, &source->fitted);
        source->fitted_hz = f0_hz;
    }
    *regime = source->fitted;
}

void
eve_regime_next(eve_regime_source *source, const eve_control *control, double step_s,
                eve_random *random, eve_regime *regime)
{
    const float *params = control->params;
    if (control->style)
        regime_of_style(source, control, regime);
    else
        regime_of_params(params, regime);
    source->fitted_style = control->style;
    regime->transition_s = params[EVE_ANGUS_TRANSITION] / 1000;
    if (!control->style && params[EVE_ANGUS_WANDER] > 0)
        wander(source, params, step_s, random, regime);
    for (size_t i = 0; i < regime->n_modulators; i++) {
        regime->modulators[i].depth *= params[EVE_ANGUS_MIX] * params[EVE_ANGUS_DEPTH_1 + i];
        regime->modulators[i].highpass_hz *= params[EVE_ANGUS_HIGHPASS_1 + i];
    }
}
