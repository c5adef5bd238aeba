/* The notes of a whole recording, from the pitch that a stream would follow. */
#include <stdlib.h>

#include "base/error.h"
#include "dsp/recording.h"
#include "dsp/series.h"
#include "engine/intake.h"
#include "notes/onsets.h"

/* Below the loudest note. The tracker judges a sound by the singing before it, so at the start of a
 * recording it may take a breath for a note. */
#define FAINTEST_DB 35

typedef struct {
    eve_note_info info;
    eve_voice_info mean;
    size_t first_hop, n_hops;
} note;

struct eve_notes {
    double hop_s;
    eve_voice_info *voice; /* for each hop */
    size_t n_hops;
    note *notes;
    size_t n_notes, room;
};

/* False when out of memory. */
static bool
record(eve_notes *notes, size_t hop, const eve_moment *moment)
{
    notes->voice[hop] = moment->voice;
    if (moment->articulation == EVE_REST)
        return true;
    if (moment->articulation == EVE_HELD && notes->n_notes > 0) {
        notes->notes[notes->n_notes - 1].n_hops++;
        return true;
    }
    if (notes->n_notes == notes->room) {
        note *grown = realloc(notes->notes, (2 * notes->room + 16) * sizeof *grown);
        if (!grown)
            return false;
        notes->notes = grown;
        notes->room = 2 * notes->room + 16;
    }
    notes->notes[notes->n_notes++] =
        (note){.info = {.velocity = eve_dynamics_of(moment->onset_db), .attack = moment->attack},
               .first_hop = hop,
               .n_hops = 1};
    return true;
}

static bool
listen(eve_notes *notes, const float *audio, size_t n_frames, double rate_hz,
       const eve_curve *pitch)
{
    eve_onsets onsets;
    eve_onsets_reset(&onsets, rate_hz, false);
    eve_quality_meter *meter = eve_quality_meter_new(rate_hz);
    bool ok = meter != NULL;
    float dc = n_frames ? (float)eve_series_mean(audio, n_frames) : 0;
    for (size_t i = 0; ok && i < notes->n_hops + EVE_ONSETS_DELAY_HOPS; i++) {
        float hop[EVE_MAX_HOP_FRAMES];
        size_t first = i * onsets.hop_frames;
        for (size_t k = 0; k < onsets.hop_frames; k++)
            hop[k] = first + k < n_frames ? eve_clampf(audio[first + k] - dc, -1e6f, 1e6f) : 0;
        double f0_hz = first < n_frames ? eve_curve_value(pitch, (double)first / rate_hz) : 0;
        const eve_moment *moment =
            eve_onsets_step(&onsets, hop, eve_quality_meter_step(meter, hop, (float)f0_hz));
        ok = i < EVE_ONSETS_DELAY_HOPS || record(notes, i - EVE_ONSETS_DELAY_HOPS, moment);
    }
    eve_quality_meter_free(meter);
    return ok;
}

static void
add_share(eve_voice_info *mean, const eve_voice_info *voice, float share)
{
    mean->brightness_hz += share * (voice->brightness_hz - mean->brightness_hz);
    for (size_t i = 0; i < 2; i++)
        mean->formant_hz[i] += share * (voice->formant_hz[i] - mean->formant_hz[i]);
    mean->roughness += share * (voice->roughness - mean->roughness);
    mean->breathiness += share * (voice->breathiness - mean->breathiness);
}

/* The pitch is the mean of the middle half of the pitches, which leaves out scoops and falls. */
static bool
summarise(const eve_notes *notes, note *n)
{
    float *pitches = calloc(n->n_hops, sizeof *pitches);
    if (!pitches)
        return false;
    double power = 0;
    for (size_t i = 0; i < n->n_hops; i++) {
        const eve_voice_info *voice = &notes->voice[n->first_hop + i];
        double weight = pow(10, voice->level_db / 10.0);
        pitches[i] = (float)eve_semitones_of(voice->f0_hz);
        power += weight;
        add_share(&n->mean, voice, (float)(weight / power));
    }
    eve_series_quantile(pitches, n->n_hops, 0.5); /* sorts them */
    double pitch = eve_series_mean(pitches + n->n_hops / 4, n->n_hops - n->n_hops / 4 * 2);
    free(pitches);
    double level_db = eve_power_to_db(power / (double)n->n_hops);
    n->mean.f0_hz = (float)eve_hz_of(pitch);
    n->mean.level_db = (float)level_db;
    n->mean.dynamics = (float)eve_dynamics_of(level_db);
    n->info.start_s = (double)n->first_hop * notes->hop_s;
    n->info.end_s = (double)(n->first_hop + n->n_hops) * notes->hop_s;
    return true;
}

static bool
fill(eve_notes *notes, const float *audio, size_t n_frames, double rate_hz, const eve_curve *pitch)
{
    size_t hop = eve_hop_frames(rate_hz);
    notes->hop_s = (double)hop / rate_hz;
    notes->n_hops = n_frames / hop + 1;
    notes->voice = calloc(notes->n_hops, sizeof *notes->voice);
    if (!notes->voice || !listen(notes, audio, n_frames, rate_hz, pitch))
        return false;
    float loudest_db = -INFINITY;
    for (size_t i = 0; i < notes->n_notes; i++) {
        if (!summarise(notes, &notes->notes[i]))
            return false;
        loudest_db = fmaxf(loudest_db, notes->notes[i].mean.level_db);
    }
    size_t n_heard = notes->n_notes;
    notes->n_notes = 0;
    for (size_t i = 0; i < n_heard; i++) {
        if (notes->notes[i].mean.level_db < loudest_db - FAINTEST_DB)
            continue;
        note *kept = &notes->notes[notes->n_notes++];
        *kept = notes->notes[i];
        kept->info.voice = &kept->mean;
    }
    return true;
}

eve_status
eve_notes_find(const float *audio, size_t n_frames, double rate_hz, eve_notes **out,
               eve_error *error)
{
    *out = NULL;
    eve_curve *pitch = NULL;
    eve_status status = eve_recording_check(audio, n_frames, rate_hz, error);
    if (status == EVE_OK)
        status = eve_track_pitch(audio, n_frames, 1, rate_hz, &pitch, error);
    if (status != EVE_OK)
        return status;
    eve_notes *notes = calloc(1, sizeof *notes);
    bool ok = notes && fill(notes, audio, n_frames, rate_hz, pitch);
    eve_curve_free(pitch);
    if (!ok) {
        eve_notes_free(notes);
        return eve_fail_nomem(error);
    }
    *out = notes;
    return EVE_OK;
}

void
eve_notes_free(eve_notes *notes)
{
    if (!notes)
        return;
    free(notes->voice);
    free(notes->notes);
    free(notes);
}

const eve_note_info *
eve_notes_at(const eve_notes *notes, size_t index)
{
    return index < notes->n_notes ? &notes->notes[index].info : NULL;
}

const eve_voice_info *
eve_notes_voice_at(const eve_notes *notes, double time_s)
{
    double hop = eve_clamp(time_s / notes->hop_s + 0.5, 0, (double)(notes->n_hops - 1));
    return &notes->voice[(size_t)hop];
}
