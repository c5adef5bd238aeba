#include "folds.h"

#include "dsp/maths.h"

enum {
    LOWER,
    UPPER
};

/* The model's usual tissue constants, over the lower edge's mass, stiffness and surface. */
static const double MASS[2] = {1, 0.2};
static const double STIFFNESS[2] = {1, 0.1};
static const double UPPER_SURFACE = 0.2;
static const double LINK_STIFFNESS = 0.3125;
static const double CONTACT_STIFFENING = 3;

/* The share of the lower edge that faces upstream even when shut, so that pressed folds can open.
 */
static const double UNDERSIDE = 0.2;
/* The lower edge's own resonance, in radians, per cycle of normal phonation. */
static const double RADIANS_PER_CYCLE = 5.62;
/* A singer corrects the tension over this time, which is far slower than any roughness. */
static const double CORRECTION_S = 0.25;
static const double MAX_TRIM = 0.45;

static double
edge_area(const folds *pair, const fold_settings *settings, int edge)
{
    double opening = settings->gap + pair->shift[edge];
    return settings->leak + (opening > 0 ? opening : 0);
}

double
folds_area(const folds *pair, const fold_settings *settings)
{
    double lower = edge_area(pair, settings, LOWER), upper = edge_area(pair, settings, UPPER);
    return lower < upper ? lower : upper;
}

/* Count swings and trim the tension by how early or late each one comes. Collisions and the other
 * folds shift the rate by an amount that no formula gives. */
static void
hold_rate(folds *pair, const fold_settings *settings, double cycles)
{
    const double threshold = 0.01, longest_cycle = 3;

    pair->mean_shift += 3 * cycles * (pair->shift[LOWER] - pair->mean_shift);
    pair->swing += 6 * cycles * (pair->shift[LOWER] - pair->mean_shift - pair->swing);
    pair->elapsed += cycles;
    if (settings->gap + pair->shift[UPPER] < 0)
        pair->has_met = true;
    if (pair->swing < -threshold)
        pair->is_apart = false;
    if (pair->is_apart || pair->swing < threshold)
        return;

    if (pair->has_met && pair->elapsed < longest_cycle) {
        double step = (pair->elapsed - 1) / (CORRECTION_S * settings->rate_hz);
        pair->trim = eve_clamp(pair->trim + step, -MAX_TRIM, MAX_TRIM);
    }
    pair->is_apart = true;
    pair->has_met = false;
    pair->elapsed = 0;
}

void
folds_advance(folds *pair, const fold_settings *settings, fold_load load, double cycles)
{
    /* Bernoulli's law holds up to the narrowest point, where the jet separates. So a converging
     * channel is pushed open and a diverging one is not, and that feeds the vibration. */
    double narrowing = folds_area(pair, settings) / edge_area(pair, settings, LOWER);
    double pressure[2] = {
        load.behind + load.drop * (1 - (1 - UNDERSIDE) * narrowing * narrowing),
        UPPER_SURFACE * load.behind,
    };
    double radians = RADIANS_PER_CYCLE * cycles * (1 + pair->trim);

    pair->speed[LOWER] += radians * load.random;
    for (int edge = LOWER; edge <= UPPER; edge++) {
        double shift = pair->shift[edge], opening = settings->gap + shift;
        double squeeze = opening < 0 ? CONTACT_STIFFENING * opening : 0;
        double force = settings->softness * pressure[edge] - settings->damping * pair->speed[edge] -
                       STIFFNESS[edge] * (shift + squeeze) -
                       LINK_STIFFNESS * (shift - pair->shift[1 - edge]);
        pair->speed[edge] += radians / MASS[edge] * force;
    }
    for (int edge = LOWER; edge <= UPPER; edge++)
        pair->shift[edge] += radians * pair->speed[edge];
    hold_rate(pair, settings, cycles);
}
