#include "instruments_synth.h"

#include "dsp/random.h"

#define TAIL_S 0.16

size_t
synth_frames(const synth_note *note)
{
    return (size_t)((note->held_s + TAIL_S) * note->rate_hz);
}

static double
peak_of(const synth_note *note)
{
    return eve_db_to_gain(-30 + 24 * note->dynamics);
}

/* ---- Trumpet ---------------------------------------------------------------------------------
 * What makes brass sound like brass is that it brightens as it gets louder, within the attack too.
 * The bell radiates low notes poorly, so the spectrum rises to its cut-off, and beyond that falls
 * at a rate that the blowing pressure sets. */

#define BELL_HZ 1200.0

static double
blowing_pressure(const synth_note *note, double time_s)
{
    double rise_s = 0.035 - 0.025 * note->attack;
    double accent = 1 + 0.15 * note->attack * exp(-time_s / 0.06);
    double stopping = exp(-pow(fmax(0, time_s - note->held_s) / 0.045, 1.5));
    return eve_smoothstep(time_s / rise_s) * accent * stopping;
}

static double
trumpet_cycle(const synth_note *note, double radians, double pressure)
{
    double db_per_octave = 34 - 25 * fmin(1, pressure * (0.35 + 0.65 * note->dynamics));
    double sum = 0, power = 0;
    for (int k = 1; k * note->f0_hz < 0.45 * note->rate_hz; k++) {
        double ratio = k * note->f0_hz / BELL_HZ;
        double amplitude = ratio * pow(1 + ratio * ratio * ratio, -(1 + db_per_octave / 6) / 3);
        /* The highs trail the lows by up to a cycle, which keeps the peaks near a voice's. */
        sum += amplitude * sin(k * (radians - EVE_TAU * (1 - atan(ratio) / ratio)));
        power += amplitude * amplitude;
    }
    return sum / sqrt(power);
}

void
synth_trumpet(const synth_note *note, float *out)
{
    eve_random random = eve_random_seeded((uint64_t)note->f0_hz);
    double radians = 0, wander = 0, breath = 0, drift = EVE_TAU * 12 / note->rate_hz;
    for (size_t i = 0; i < synth_frames(note); i++) {
        double time_s = (double)i / note->rate_hz;
        wander += sqrt(2 * drift) * eve_random_normal(&random) - drift * wander;
        breath += 0.4 * (eve_random_normal(&random) - breath);
        /* The lips start flat, and flutter until the air column takes hold of them. */
        double unsettled = exp(-time_s / 0.025);
        double cents = 1.2 * wander - 40 * unsettled;
        double flutter = 0.5 * note->attack * unsettled * sin(EVE_TAU * 70 * time_s);
        double pressure = blowing_pressure(note, time_s) * (1 + 0.008 * wander + flutter);
        radians += EVE_TAU * note->f0_hz * exp2(cents / 1200) / note->rate_hz;
        double noise = (0.008 + 0.2 * note->attack * unsettled) * breath;
        out[i] += (float)(0.4 * peak_of(note) * pressure *
                          (trumpet_cycle(note, radians, pressure) + noise));
    }
}

/* ---- Bass ------------------------------------------------------------------------------------
 * The modes of a stiff string, weighted by where it is plucked and where the pickup lies. A
 * fingertip is wide, and so a low-pass; a slap is not, and also drives the string onto the frets.
 */

#define PLUCK_POINT 0.19
#define PICKUP_POINT 0.11
#define STIFFNESS 2e-5
#define DAMPING_S 0.022

static void
add_mode(const synth_note *note, int k, float *out)
{
    double hz = k * note->f0_hz * sqrt(1 + STIFFNESS * k * k);
    double corner_hz = note->f0_hz + (200 + 400 * note->dynamics) * pow(8, note->attack);
    double amplitude = 1.4 * peak_of(note) * sin(EVE_TAU / 2 * k * PLUCK_POINT) *
                       sin(EVE_TAU / 2 * k * PICKUP_POINT) / pow(k, 1.5 - 0.4 * note->attack) /
                       (1 + hz * hz / (corner_hz * corner_hz));
    double loss_per_s = 0.9 + hz / 350, rise_s = 0.012 - 0.011 * note->attack;
    for (size_t i = 0; i < synth_frames(note); i++) {
        double time_s = (double)i / note->rate_hz;
        double loss =
            loss_per_s * time_s + fmax(0, time_s - note->held_s) / DAMPING_S * (1 + hz / 2000);
        out[i] += (float)(amplitude * eve_smoothstep(time_s / rise_s) * exp(-loss) *
                          sin(EVE_TAU * hz * time_s));
    }
}

/* Noise in a band around 2.5 kHz, once a cycle while the string still reaches the frets. */
static void
add_rattle(const synth_note *note, float *out)
{
    eve_random random = eve_random_seeded((uint64_t)note->f0_hz);
    double radius = exp(-EVE_TAU * 700 / note->rate_hz), last = 0, earlier = 0;
    double feedback = 2 * radius * cos(EVE_TAU * 2500 / note->rate_hz);
    for (size_t i = 0; i < synth_frames(note); i++) {
        double time_s = (double)i / note->rate_hz;
        double touch = exp(-time_s / 0.015 - 4 * fmod(time_s * note->f0_hz, 1));
        double now = (1 - radius) * touch * eve_random_normal(&random) + feedback * last -
                     radius * radius * earlier;
        earlier = last;
        last = now;
        out[i] += (float)(0.9 * peak_of(note) * note->attack * note->attack * now);
    }
}

void
synth_bass(const synth_note *note, float *out)
{
    for (int k = 1; k * note->f0_hz < 0.4 * fmin(note->rate_hz, 16000); k++)
        add_mode(note, k, out);
    add_rattle(note, out);
}
