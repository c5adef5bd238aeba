#include "engine/follower.h"

#include "dsp/maths.h"

/* In hops: about 20 s and 25 ms. */
static const double MEMORY_HOPS = 7000, SMOOTH_HOPS = 8;

static void
remember(eve_follower *follower, double value)
{
    follower->n_hops = fmin(MEMORY_HOPS, follower->n_hops + 1);
    double away = value - follower->mean;
    follower->mean += away / follower->n_hops;
    follower->variance += (away * (value - follower->mean) - follower->variance) / follower->n_hops;
}

float
eve_follower_step(eve_follower *follower, const eve_follow_setting *setting,
                  const eve_control *control)
{
    if (follower->what != setting->what)
        *follower = (eve_follower){.what = setting->what, .degree = follower->degree};
    double wanted = 1;
    if (setting->what != EVE_FOLLOW_NOTHING) {
        bool by_level = setting->what == EVE_FOLLOW_LEVEL;
        double value =
            by_level ? eve_power_to_db(control->power) : eve_semitones_of(control->f0_hz);
        if (control->voicing == 1)
            remember(follower, value);
        double from, to;
        if (setting->from != setting->to) {
            from = by_level ? setting->from : eve_semitones_of(setting->from);
            to = by_level ? setting->to : eve_semitones_of(setting->to);
        } else {
            /* From a little below the usual to one deviation above it. */
            double spread = fmax(sqrt(fabs(follower->variance)), by_level ? 3 : 2);
            from = follower->mean - spread / 2;
            to = follower->mean + spread;
        }
        bool known = setting->from != setting->to || follower->n_hops > 0;
        wanted = known ? eve_smoothstep((value - from) / (to - from)) : 0;
    }
    follower->degree += (wanted - follower->degree) / SMOOTH_HOPS;
    if (control->voicing == 0 || fabs(wanted - follower->degree) < 1e-3)
        follower->degree = wanted;
    return (float)follower->degree;
}
