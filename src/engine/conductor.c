#include "engine/conductor.h"

#include <stdlib.h>

/* Lengths in hops of about 2.9 ms. */
enum {
    FADE_HOPS = 4,  /* of voicing, and of a change of amount */
    PARAM_HOPS = 7, /* the time constant of a change of parameter */
    POWER_HOPS = 8, /* the reach of the window over the power */
    SLOPE_HOPS = 4  /* on either side, between the levels that tell an attack or a decay */
};

static const float RESTING_HZ = 200; /* the pitch before any is heard */

size_t
eve_conductor_delay_hops(size_t tracker_hops, bool live)
{
    return tracker_hops + (live ? 0 : FADE_HOPS);
}

bool
eve_conductor_init(eve_conductor *conductor, const eve_model *model, eve_input *input,
                   size_t tracker_hops, size_t n_hops)
{
    input->n_controls = eve_next_power_of_two(n_hops);
    input->controls = calloc(input->n_controls, sizeof *input->controls);
    *conductor = (eve_conductor){.model = model,
                                 .input = input,
                                 .tracker_hops = (int64_t)tracker_hops,
                                 .edge_hops = (int64_t)eve_conductor_delay_hops(0, input->live),
                                 .facts = calloc(input->n_controls, sizeof *conductor->facts)};
    return input->controls && conductor->facts;
}

void
eve_conductor_release(eve_conductor *conductor)
{
    if (conductor->input)
        free(conductor->input->controls);
    free(conductor->facts);
}

static eve_control *
control_at(const eve_conductor *conductor, int64_t hop)
{
    return &conductor->input->controls[eve_input_slot(conductor->input, hop)];
}

static eve_hop_facts *
facts_at(const eve_conductor *conductor, int64_t hop)
{
    return &conductor->facts[eve_input_slot(conductor->input, hop)];
}

static double
curve_at(const eve_conductor *conductor, const eve_curve *curve, int64_t hop)
{
    const eve_input *input = conductor->input;
    return eve_curve_value(curve, (double)hop * (double)input->hop_frames / input->rate_hz);
}

static float
amount_at(const eve_conductor *conductor, int64_t hop, const eve_settings *settings)
{
    const eve_curve *curve = settings->amount_curve;
    if (conductor->model->info.default_style && !settings->style)
        return 0;
    if (!curve)
        return (float)conductor->amount;
    /* The mix ramps from hop to hop, and no ramp may reach into where the curve is 0. */
    if (curve_at(conductor, curve, hop - 1) == 0 || curve_at(conductor, curve, hop + 1) == 0)
        return 0;
    return (float)(conductor->amount * eve_clamp(curve_at(conductor, curve, hop), 0, 1));
}

static void
write_settings(eve_conductor *conductor, int64_t hop, const eve_settings *settings, bool at_once)
{
    const double most = 1.0 / FADE_HOPS;
    conductor->amount =
        at_once ? settings->amount
                : eve_clamp(settings->amount, conductor->amount - most, conductor->amount + most);
    eve_control *control = control_at(conductor, hop);
    control->amount = amount_at(conductor, hop, settings);
    control->style = settings->style;
    const float *before = control_at(conductor, hop - 1)->params;
    for (size_t i = 0; i < conductor->model->n_params; i++) {
        const eve_param_info *param = &conductor->model->params[i];
        float left = settings->params[i] - before[i];
        bool there = at_once || param->whole || fabsf(left) < 1e-4 * (param->max - param->min);
        control->params[i] = there ? settings->params[i] : before[i] + left / PARAM_HOPS;
    }
    facts_at(conductor, hop)->given_hz =
        (float)(settings->f0_curve ? curve_at(conductor, settings->f0_curve, hop)
                                   : settings->f0_hz);
}

static void
start_anew(eve_conductor *conductor, const eve_settings *settings)
{
    eve_input *input = conductor->input;
    *control_at(conductor, 0) = (eve_control){.f0_hz = RESTING_HZ};
    *facts_at(conductor, 0) = (eve_hop_facts){.degree = 1};
    write_settings(conductor, 0, settings, true);
    for (size_t i = 1; i < input->n_controls; i++) {
        input->controls[i] = input->controls[0];
        input->controls[i].amount = 0;
        conductor->facts[i] = (eve_hop_facts){.degree = 1};
    }
    input->newest_hop = -conductor->tracker_hops - conductor->edge_hops;
    conductor->follower = (eve_follower){.degree = 1};
}

void
eve_conductor_begin_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings)
{
    if (hop == 0)
        start_anew(conductor, settings);
    write_settings(conductor, hop + 1, settings, false);
}

static void
write_pitch(eve_conductor *conductor, int64_t hop, float tracked_hz)
{
    eve_hop_facts *facts = facts_at(conductor, hop);
    float hz = facts->given_hz >= 0 ? facts->given_hz : tracked_hz;
    facts->voiced = hz > 0;
    if (!facts->voiced) {
        control_at(conductor, hop)->f0_hz = control_at(conductor, hop - 1)->f0_hz;
        return;
    }
    conductor->n_voiced_hops++;
    /* A note's first cycles are measured from before its start, so its pitch reaches back. */
    int64_t back = 0;
    do
        control_at(conductor, hop - back)->f0_hz = eve_clampf(hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
    while (++back <= 4 * FADE_HOPS && !facts_at(conductor, hop - back)->voiced);
}

/* Rises after a voiced stretch begins. Falls before it ends if that can be seen coming, and
 * otherwise just after. */
static float
voicing_at(const eve_conductor *conductor, int64_t hop)
{
    float before = control_at(conductor, hop - 1)->voicing, most = 1;
    for (int64_t ahead = conductor->edge_hops; ahead >= 0; ahead--)
        if (!facts_at(conductor, hop + ahead)->voiced)
            most = (float)ahead / FADE_HOPS;
    return eve_clampf(most, before - 2.0f / FADE_HOPS, before + 1.0f / FADE_HOPS);
}

/* The voice's power under a triangular window around the start of a hop, moved back if it would
 * reach past `now`. */
static float
power_around(const eve_conductor *conductor, int64_t hop, float reach_hops, int64_t now)
{
    int64_t n = (int64_t)ceilf(reach_hops - 0.5f), centre = hop + n < now ? hop : now - n;
    float sum = 0, total = 0;
    for (int64_t i = 0; i < n; i++) {
        float weight = reach_hops - 0.5f - (float)i;
        sum += weight * (facts_at(conductor, centre + i)->power +
                         facts_at(conductor, centre - 1 - i)->power);
        total += 2 * weight;
    }
    return sum / total;
}

/* 1 where the level holds, down to 0 where it changes fast. An attack or a decay is over in a few
 * cycles, too few for their gains to average out, so it keeps the singer's own shape. */
static float
sustain_at(const eve_conductor *conductor, int64_t hop, int64_t now)
{
    const double full_db = 3, none_db = 8;
    const eve_input *input = conductor->input;
    /* A window of two periods has no ripple from the pulses. */
    double period_hops =
        input->rate_hz / (double)input->hop_frames / control_at(conductor, hop)->f0_hz;
    float reach = (float)(period_hops * ceil(2 / period_hops));
    int64_t latest = now - (int64_t)reach,
            after = hop + SLOPE_HOPS < latest ? hop + SLOPE_HOPS : latest;
    float ratio = (power_around(conductor, after, reach, now) + 1e-20f) /
                  (power_around(conductor, after - 2 * SLOPE_HOPS, reach, now) + 1e-20f);
    float wanted =
        (float)eve_smoothstep((none_db - fabsf(10 * log10f(ratio))) / (none_db - full_db));
    float before = facts_at(conductor, hop - 1)->sustain;
    return eve_clampf(wanted, before - 2.0f / FADE_HOPS, before + 1.0f / FADE_HOPS);
}

void
eve_conductor_end_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings,
                      eve_heard heard)
{
    int64_t now = hop + 1, finished = ++conductor->input->newest_hop;
    facts_at(conductor, hop)->power = heard.power;
    write_pitch(conductor, now - conductor->tracker_hops, heard.f0_hz);
    eve_control *control = control_at(conductor, finished);
    eve_hop_facts *facts = facts_at(conductor, finished);
    control->voicing = voicing_at(conductor, finished);
    control->power = power_around(conductor, finished, POWER_HOPS, now);
    facts->sustain = control->voicing > 0 ? sustain_at(conductor, finished, now) : 0;
    facts->degree = eve_follower_step(&conductor->follower, &settings->follow, control);
}

float
eve_conductor_share(const eve_conductor *conductor, int64_t hop)
{
    /* A live tracker is late to hear an edge, so its newest word is the best there is. */
    const eve_input *input = conductor->input;
    int64_t heard = input->live ? input->newest_hop : hop;
    const eve_hop_facts *facts = facts_at(conductor, heard);
    float asked = control_at(conductor, hop)->amount * facts->degree;
    if (conductor->model->replaces_voice)
        return asked;
    return asked * fminf(control_at(conductor, heard)->voicing, facts->sustain);
}

bool
eve_conductor_names_style(const eve_conductor *conductor, int64_t first_hop, int64_t last_hop,
                          const eve_style *style)
{
    for (int64_t hop = first_hop; hop <= last_hop; hop++)
        if (control_at(conductor, hop)->style == style)
            return true;
    return false;
}
