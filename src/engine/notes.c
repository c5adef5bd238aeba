/* The notes of a whole recording, through the same intake as a stream's. */
#include <stdlib.h>
#include <string.h>

#include "analysis/onsets.h"
#include "analysis/series.h"
#include "analysis/sound.h"
#include "base/error.h"
#include "dsp/ring.h"
#include "engine/intake.h"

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

typedef struct {
    eve_intake intake;
    eve_onsets onsets;
    eve_ring voice; /* waits for the tracker */
} listener;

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
listen(listener *l, const float *audio, size_t n_frames, eve_notes *notes)
{
    size_t hop = l->intake.hop_frames, late = eve_tracker_delay_hops(l->intake.tracker) - 1;
    size_t delay = late + EVE_ONSETS_DELAY_HOPS;
    for (size_t i = 0; i < notes->n_hops + delay; i++) {
        float block[EVE_MAX_HOP_FRAMES] = {0};
        if (i * hop < n_frames)
            memcpy(block, audio + i * hop, eve_min_size(hop, n_frames - i * hop) * sizeof *block);
        eve_intake_take(&l->intake, block, 0, hop);
        eve_ring_write(&l->voice, (int64_t)((i + late) * hop), l->intake.channels[0].voice, hop);
        float f0_hz = eve_intake_end_hop(&l->intake).f0_hz;
        const eve_moment *moment = eve_onsets_step(
            &l->onsets, eve_ring_at(&l->voice, (int64_t)(i * hop)), i < late ? 0 : f0_hz);
        if (i >= delay && !record(notes, i - delay, moment))
            return false;
    }
    return true;
}

/* The pitch is the mean of the middle half of the pitches, which leaves out scoops and falls. */
static bool
summarise(const eve_notes *notes, note *n)
{
    float *pitches = calloc(n->n_hops, sizeof *pitches);
    if (!pitches)
        return false;
    double power = 0, brightness = 0;
    for (size_t i = 0; i < n->n_hops; i++) {
        const eve_voice_info *voice = &notes->voice[n->first_hop + i];
        double weight = pow(10, voice->level_db / 10.0);
        pitches[i] = (float)eve_semitones_of(voice->f0_hz);
        power += weight;
        brightness += weight * voice->brightness_hz;
    }
    eve_series_quantile(pitches, n->n_hops, 0.5); /* sorts them */
    double pitch = eve_series_mean(pitches + n->n_hops / 4, n->n_hops - n->n_hops / 4 * 2);
    free(pitches);
    double level_db = eve_power_to_db(power / (double)n->n_hops);
    n->mean = (eve_voice_info){(float)eve_hz_of(pitch), (float)level_db,
                               (float)eve_dynamics_of(level_db), (float)(brightness / power)};
    n->info.voice = &n->mean;
    n->info.start_s = (double)n->first_hop * notes->hop_s;
    n->info.end_s = (double)(n->first_hop + n->n_hops) * notes->hop_s;
    return true;
}

static bool
fill(eve_notes *notes, listener *l, const float *audio, size_t n_frames, double rate_hz)
{
    size_t hop = eve_hop_frames(rate_hz);
    notes->hop_s = (double)hop / rate_hz;
    notes->n_hops = n_frames / hop + 1;
    notes->voice = calloc(notes->n_hops, sizeof *notes->voice);
    eve_onsets_reset(&l->onsets, rate_hz);
    bool ok = eve_intake_init(&l->intake, rate_hz, 1, false, NULL) == EVE_OK && notes->voice &&
              eve_ring_init(&l->voice, eve_tracker_delay_hops(l->intake.tracker) * hop, hop) &&
              listen(l, audio, n_frames, notes);
    for (size_t i = 0; ok && i < notes->n_notes; i++)
        ok = summarise(notes, &notes->notes[i]);
    eve_intake_release(&l->intake);
    eve_ring_release(&l->voice);
    return ok;
}

eve_status
eve_notes_find(const float *audio, size_t n_frames, double rate_hz, eve_notes **out,
               eve_error *error)
{
    *out = NULL;
    eve_status status = eve_sound_check(audio, n_frames, rate_hz, error);
    if (status != EVE_OK)
        return status;
    eve_notes *notes = calloc(1, sizeof *notes);
    listener l = {0};
    if (!notes || !fill(notes, &l, audio, n_frames, rate_hz)) {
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
