#include "engine/conductor.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Lengths in hops of about 2.9 ms. */
enum {
    FADE_HOPS = 4,  /* of voicing, and of a change of amount */
    PARAM_HOPS = 7, /* the time constant of a change of parameter */
    HELD_HOPS = 32, /* how far a note's pitch reaches past its edges: four of the longest cycles */
    LONG_PAUSE_HOPS = 2 * HELD_HOPS,
    PERIOD_HOPS = 7, /* the longest */
    LINGER_HOPS = 8,
    POWER_HOPS = 8, /* the reach of the window over the power */
    SLOPE_HOPS = 4  /* on either side, between the levels that tell an attack or a decay */
};

static const float RESTING_HZ = 200; /* the pitch far from any note */

static size_t
edge_hops(bool live)
{
    return live ? 0 : FADE_HOPS;
}

/* Even a given pitch waits for the levels that tell the haste: a slope and the longest period. */
static size_t
pitch_hops(size_t tracker_hops, bool live)
{
    return live ? tracker_hops : eve_max_size(tracker_hops, SLOPE_HOPS + PERIOD_HOPS - FADE_HOPS);
}

size_t
eve_conductor_delay_hops(size_t tracker_hops, bool live)
{
    return pitch_hops(tracker_hops, live) + edge_hops(live);
}

double
eve_glide_amount(double amount, double wanted)
{
    return eve_clamp(wanted, amount - 1.0 / FADE_HOPS, amount + 1.0 / FADE_HOPS);
}

bool
eve_conductor_init(eve_conductor *conductor, const eve_model *model, eve_input *input,
                   size_t tracker_hops, bool prompt)
{
    *conductor = (eve_conductor){.model = model,
                                 .input = input,
                                 .tracker_hops = (int64_t)pitch_hops(tracker_hops, input->live),
                                 .edge_hops = (int64_t)edge_hops(input->live),
                                 .facts = calloc(input->n_controls, sizeof *conductor->facts),
                                 .prompt = prompt};
    return conductor->facts != NULL;
}

void
eve_conductor_release(eve_conductor *conductor)
{
    free(conductor->facts);
}

static size_t
slot_of(const eve_conductor *conductor, int64_t hop)
{
    assert(hop >= conductor->written_hop - (int64_t)conductor->input->n_controls + 1);
    assert(hop <= conductor->written_hop);
    return eve_input_slot(conductor->input, hop);
}

static eve_control *
control_at(const eve_conductor *conductor, int64_t hop)
{
    return &conductor->input->controls[slot_of(conductor, hop)];
}

static eve_hop_facts *
facts_at(const eve_conductor *conductor, int64_t hop)
{
    return &conductor->facts[slot_of(conductor, hop)];
}

static double
curve_at(const eve_conductor *conductor, const eve_curve *curve, int64_t hop)
{
    return eve_curve_value(curve, eve_input_time_s(conductor->input, hop));
}

/* The mix ramps from hop to hop, and no ramp may reach into where the curve is 0. */
static double
curve_amount_at(const eve_conductor *conductor, const eve_curve *curve, int64_t hop)
{
    if (!curve)
        return 1;
    double amount = eve_clamp(curve_at(conductor, curve, hop), 0, 1);
    bool inside = amount > 0 && curve_at(conductor, curve, hop - 1) > 0 &&
                  curve_at(conductor, curve, hop + 1) > 0;
    return inside ? amount : 0;
}

static void
write_params(eve_conductor *conductor, int64_t hop, const eve_settings *settings, bool first)
{
    const eve_model *model = conductor->model;
    eve_control *control = control_at(conductor, hop);
    const eve_control *before = control_at(conductor, hop - 1);
    if (first || control->style != before->style)
        for (size_t i = 0; i < model->n_params; i++)
            conductor->styled[i] = (float)eve_style_param(control->style, model, i);
    /* Where nothing is heard there is no need to glide, and no region passes its values on. */
    bool at_once = first || before->amount == 0;
    for (size_t i = 0; i < model->n_params; i++) {
        const eve_param_info *param = &model->params[i];
        float own = (float)settings->params[i], wanted = isnan(own) ? conductor->styled[i] : own;
        float left = wanted - before->params[i];
        bool there =
            left == 0 || at_once || param->whole || fabsf(left) < 1e-4 * (param->max - param->min);
        control->params[i] = there ? wanted : before->params[i] + left / PARAM_HOPS;
    }
}

static void
write_settings(eve_conductor *conductor, int64_t hop, const eve_settings *settings, bool first)
{
    double wanted = conductor->prompt ? 1 : settings->amount;
    conductor->amount = first ? wanted : eve_glide_amount(conductor->amount, wanted);
    double by_curve = hop < 0 ? 0 : curve_amount_at(conductor, settings->amount_curve, hop);
    eve_control *control = control_at(conductor, hop);
    control->style = eve_settings_style_at(settings, eve_input_time_s(conductor->input, hop));
    bool playable = control->style || !conductor->model->info.default_style;
    control->amount = playable ? (float)(conductor->amount * by_curve) : 0;
    write_params(conductor, hop, settings, first);

    eve_hop_facts *facts = facts_at(conductor, hop);
    double given_hz =
        settings->f0_curve ? curve_at(conductor, settings->f0_curve, hop) : settings->f0_hz;
    facts->given_hz = hop < 0 ? 0 : (float)fmin(given_hz, EVE_MAX_F0_HZ);
    facts->counted = by_curve > 0;
}

/* The tracker gives up a few cycles before a note has died away, and live also for a moment where
 * the pitch turns. So a note lingers at its last pitch, unless a hiss has taken its place. */
static bool
lingers(const eve_conductor *conductor, int64_t hop)
{
    if (conductor->model->replaces_voice) /* which has releases of its own */
        return false;
    return conductor->n_untracked_hops <= LINGER_HOPS && facts_at(conductor, hop - 1)->voiced &&
           facts_at(conductor, hop - 1)->dark;
}

/* A note's first and last cycles are measured from beyond its edges, so an unvoiced hop takes the
 * pitch of the nearer note. */
static void
write_pitch(eve_conductor *conductor, int64_t hop, eve_heard heard)
{
    eve_hop_facts *facts = facts_at(conductor, hop);
    float hz = facts->given_hz >= 0 ? facts->given_hz : heard.f0_hz;
    conductor->n_untracked_hops = hz > 0 ? 0 : conductor->n_untracked_hops + 1;
    conductor->n_voiced_hops += facts->counted && hz > 0;
    bool lingering = hz == 0 && facts->given_hz < 0 && !heard.too_high && lingers(conductor, hop);
    control_at(conductor, hop)->lingering = lingering;
    if (lingering)
        hz = control_at(conductor, hop - 1)->f0_hz;
    facts->voiced = hz > 0;
    conductor->n_too_high_hops += facts->counted && facts->given_hz < 0 && heard.too_high;
    int64_t gap = conductor->n_unvoiced_hops;
    conductor->n_unvoiced_hops = facts->voiced ? 0 : gap + (gap < LONG_PAUSE_HOPS);
    if (!facts->voiced) {
        control_at(conductor, hop)->f0_hz =
            gap < HELD_HOPS ? control_at(conductor, hop - 1)->f0_hz : RESTING_HZ;
        return;
    }
    for (int64_t back = 0; back <= (gap + 1) / 2; back++)
        control_at(conductor, hop - back)->f0_hz = eve_clampf(hz, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ);
}

void
eve_conductor_restart(eve_conductor *conductor, int64_t hop, const eve_settings *settings)
{
    eve_input *input = conductor->input;
    for (int64_t first = hop + 1 - (int64_t)input->n_controls, past = first; past <= hop; past++) {
        conductor->written_hop = past;
        *control_at(conductor, past) = (eve_control){.f0_hz = RESTING_HZ};
        *facts_at(conductor, past) = (eve_hop_facts){.degree = 1, .weights = {1}};
        write_settings(conductor, past, settings, past == first);
        facts_at(conductor, past)->counted &= past == hop;
    }
    input->newest_hop = hop - conductor->tracker_hops - conductor->edge_hops;
    conductor->follower = (eve_follower){.degree = 1};
    conductor->n_untracked_hops = conductor->n_unvoiced_hops = LONG_PAUSE_HOPS;
    write_pitch(conductor, hop - conductor->tracker_hops, (eve_heard){0});
}

void
eve_conductor_begin_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings)
{
    conductor->written_hop = hop + 1;
    write_settings(conductor, hop + 1, settings, false);
}

/* Rises after a voiced stretch begins and falls before it ends. A live tracker is late to hear a
 * beginning, so there the rise is the quicker, and the slower fall bridges a moment's doubt. */
static float
voicing_at(const eve_conductor *conductor, int64_t hop)
{
    const float slow = 1.0f / FADE_HOPS, quick = 2 * slow;
    float before = control_at(conductor, hop - 1)->voicing, most = 1;
    for (int64_t ahead = conductor->edge_hops; ahead >= 0; ahead--)
        if (!facts_at(conductor, hop + ahead)->voiced)
            most = (float)ahead / FADE_HOPS;
    return conductor->input->live ? eve_clampf(most, before - slow, before + quick)
                                  : eve_clampf(most, before - quick, before + slow);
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

static float
haste_at(const eve_conductor *conductor, int64_t hop, int64_t now)
{
    const double none_db = 2, full_db = 5; /* between levels 2 * SLOPE_HOPS apart */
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
        (float)eve_smoothstep((fabsf(10 * log10f(ratio)) - none_db) / (full_db - none_db));
    float before = control_at(conductor, hop - 1)->haste;
    return eve_clampf(wanted, before - 1.0f / FADE_HOPS, before + 2.0f / FADE_HOPS);
}

void
eve_conductor_end_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings,
                      eve_heard heard)
{
    eve_input *input = conductor->input;
    int64_t now = hop + 1, finished = ++input->newest_hop;
    facts_at(conductor, hop)->power = heard.power;
    facts_at(conductor, hop)->dark = heard.dark;
    memcpy(facts_at(conductor, now)->weights, heard.weights, sizeof(float[EVE_MAX_CHANNELS]));
    write_pitch(conductor, now - conductor->tracker_hops, heard);
    eve_control *control = control_at(conductor, finished);
    eve_hop_facts *facts = facts_at(conductor, finished);
    control->voicing = voicing_at(conductor, finished);
    control->power = power_around(conductor, finished, POWER_HOPS, now);
    control->haste = control->voicing > 0 ? haste_at(conductor, finished, now) : 1;
    /* As with the voicing, a live model goes by the newest word. */
    for (int64_t back = 1; input->live && back <= (int64_t)eve_input_lookahead_hops(input); back++)
        control_at(conductor, finished - back)->haste = control->haste;
    facts->degree = eve_follower_step(&conductor->follower, &settings->follow, control);
}

float
eve_conductor_share(const eve_conductor *conductor, int64_t hop)
{
    /* A live tracker is late to hear an edge, so its newest word is the best there is. */
    const eve_input *input = conductor->input;
    int64_t heard = input->live ? input->newest_hop : hop;
    float asked = control_at(conductor, hop)->amount * facts_at(conductor, heard)->degree;
    if (conductor->model->replaces_voice)
        return asked;
    return asked * control_at(conductor, heard)->voicing;
}

void
eve_conductor_place_voice(eve_conductor *conductor, int64_t hop, bool starting)
{
    eve_input *input = conductor->input;
    int64_t ahead = hop + EVE_IMAGE_HOPS / 3; /* the middle of the image's window is then at hop */
    if (ahead > input->newest_hop || !facts_at(conductor, ahead)->voiced)
        ahead = input->newest_hop;
    const eve_hop_facts *facts = facts_at(conductor, ahead);
    if (starting || facts->voiced)
        memcpy(input->weights, facts->weights, sizeof input->weights);
}

float
eve_conductor_f0_hz(const eve_conductor *conductor, int64_t hop)
{
    return facts_at(conductor, hop)->voiced ? control_at(conductor, hop)->f0_hz : 0;
}

bool
eve_conductor_is_pause(const eve_conductor *conductor, int64_t hop, int64_t end_hop)
{
    assert(end_hop <= conductor->input->newest_hop);
    int64_t quiet = end_hop - 1;
    if (!facts_at(conductor, end_hop)->voiced)
        return false;
    while (quiet >= hop - HELD_HOPS && !facts_at(conductor, quiet)->voiced)
        quiet--;
    return quiet < hop - HELD_HOPS;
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
