#include "import/song/smf.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "base/encoding.h"
#include "base/error.h"
#include "import/song/readers.h"

enum {
    CHUNK_HEAD_BYTES = 8,
    HEADER_BYTES = 6,
    RIFF_HEAD_BYTES = 20, /* before the MIDI file within a .rmi */
    MAX_NUMBER_BYTES = 4,
    MAX_NAME_BYTES = 1024,
    DEFAULT_BPM = 120,
    SEPARATE_SONGS = 2, /* the format in which each track keeps its own time */
};

enum {
    NOTE_OFF = 0x80,
    NOTE_ON = 0x90,
    CONTROL = 0xB0,
    PROGRAM = 0xC0,
    PRESSURE = 0xD0,
    SYSEX = 0xF0,
    SYSEX_CONTINUED = 0xF7,
    META = 0xFF,
    META_TEXT = 0x01,
    META_TRACK_NAME = 0x03,
    META_END = 0x2F,
    META_TEMPO = 0x51,
};

typedef struct {
    eve_smf *smf;
    double ticks_per_unit; /* from the file's time to ours */
    bool follows_tempo;    /* or else its time is in frames of film */
    eve_error *error;
    /* Of the track being read: */
    size_t track;
    eve_span rest;
    bool is_cut; /* more was taken than there was */
    double tick;
    unsigned running_status;
} smf_reader;

static eve_span
unwrap(eve_span bytes)
{
    bool is_wrapped = bytes.length > RIFF_HEAD_BYTES && eve_span_begins(bytes, "RIFF") &&
                      eve_span_begins(eve_span_after(bytes, CHUNK_HEAD_BYTES), "RMIDdata");
    return is_wrapped ? eve_span_after(bytes, RIFF_HEAD_BYTES) : bytes;
}

/* A title may begin with these letters, but not go on with a zero byte. */
bool
eve_is_midi(eve_span bytes)
{
    bytes = unwrap(bytes);
    return bytes.length >= sizeof "MThd" && memcmp(bytes.at, "MThd", sizeof "MThd") == 0;
}

static eve_status
damaged(const char *how, eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT, "the MIDI file is %s; export it again", how);
}

static eve_span
take(smf_reader *r, size_t n_bytes)
{
    r->is_cut |= n_bytes > r->rest.length;
    eve_span taken = {r->rest.at, r->is_cut ? 0 : n_bytes};
    r->rest = eve_span_after(r->rest, taken.length);
    return taken;
}

static unsigned
take_byte(smf_reader *r)
{
    eve_span byte = take(r, 1);
    return byte.length ? (unsigned char)byte.at[0] : 0;
}

/* Seven bits a byte; the eighth says that another follows. */
static uint32_t
take_number(smf_reader *r)
{
    uint32_t number = 0;
    for (int i = 0; i < MAX_NUMBER_BYTES; i++) {
        unsigned byte = take_byte(r);
        number = number << 7 | (byte & 0x7F);
        if (byte < 0x80)
            return number;
    }
    r->is_cut = true;
    return 0;
}

/* A name that cannot be decoded is no reason to refuse the music. */
static eve_status
name_track(smf_reader *r, eve_span bytes)
{
    const eve_track *track = (const eve_track *)r->smf->song.tracks.items + r->track;
    if (track->name[0] || bytes.length > MAX_NAME_BYTES)
        return EVE_OK;
    char *name;
    eve_status status = eve_decode_text(bytes.at, bytes.length, &name, NULL);
    if (!status)
        eve_song_name_track(&r->smf->song, r->track, eve_span_of(name));
    free(name);
    return status == EVE_ERR_NOMEM ? eve_fail_nomem(r->error) : EVE_OK;
}

static eve_status
read_meta(smf_reader *r)
{
    unsigned type = take_byte(r);
    eve_span data = take(r, take_number(r));
    if (type == META_END)
        r->rest.length = 0;
    if (type == META_TRACK_NAME)
        return name_track(r, data);
    if (type == META_TEXT && eve_span_begins(data, "DM:0000:"))
        return eve_fail(r->error, EVE_ERR_FORMAT,
                        "it is a VOCALOID .vsq, which eve does not read; convert it to .vsqx or "
                        "to plain MIDI");
    if (type != META_TEMPO || !r->follows_tempo || r->is_cut)
        return EVE_OK;
    uint64_t beat_us = data.length >= 3 ? eve_bytes_get(data.at, 3, EVE_BIG_ENDIAN) : 0;
    double bpm = beat_us ? 60e6 / (double)beat_us : 0;
    return eve_tempos_add(&r->smf->song.tempos, r->tick, bpm, r->error);
}

/* A message that starts with a data byte has the status of the one before. */
static eve_status
read_message(smf_reader *r, unsigned first)
{
    if (first >= NOTE_OFF)
        r->running_status = first;
    unsigned type = r->running_status & 0xF0;
    unsigned number = first >= NOTE_OFF ? take_byte(r) : first;
    unsigned value = type == PROGRAM || type == PRESSURE ? 0 : take_byte(r);
    if (type < NOTE_OFF || type == SYSEX || (number | value) >= EVE_MIDI_VALUES)
        return damaged("damaged: it holds a message of no known kind", r->error);
    if (type != NOTE_OFF && type != NOTE_ON && type != CONTROL)
        return EVE_OK;
    eve_midi_event event = {.tick = r->tick,
                            .index = (uint32_t)r->smf->events.count,
                            .track = (uint16_t)r->track,
                            .channel = (uint8_t)(r->running_status % EVE_MIDI_CHANNELS),
                            .is_control = type == CONTROL,
                            .number = (uint8_t)number,
                            .value = (uint8_t)(type == NOTE_OFF ? 0 : value)};
    return eve_list_add(&r->smf->events, &event, r->error);
}

static eve_status
read_track(smf_reader *r, eve_span chunk)
{
    r->track = r->smf->song.tracks.count;
    r->rest = chunk;
    r->running_status = 0;
    eve_status status = eve_song_reach_track(&r->smf->song, r->track, r->error);
    for (uint64_t n_units = 0; !status && r->rest.length > 0;) {
        n_units += take_number(r);
        r->tick = (double)n_units * r->ticks_per_unit;
        r->smf->end_tick = fmax(r->smf->end_tick, r->tick);
        unsigned first = take_byte(r);
        if (first == META)
            status = read_meta(r);
        else if (first == SYSEX || first == SYSEX_CONTINUED)
            take(r, take_number(r));
        else
            status = read_message(r, first);
        if (r->is_cut)
            return damaged("damaged: a track ends within an event", r->error);
    }
    return status;
}

/* The division is units a beat; or, if negative, film frames a second and then units a frame. */
static eve_status
read_division(smf_reader *r, unsigned division)
{
    r->follows_tempo = division < 0x8000;
    double film_hz = 0x100 - (division >> 8);
    if (film_hz == 29)
        film_hz = 30 / 1.001;
    double per_beat = r->follows_tempo ? division : film_hz * (division & 0xFF) * 60 / DEFAULT_BPM;
    if (per_beat == 0)
        return damaged("damaged: it has no unit of time", r->error);
    r->ticks_per_unit = EVE_TICKS_PER_BEAT / per_beat;
    return eve_tempos_add(&r->smf->song.tempos, 0, DEFAULT_BPM, r->error);
}

static bool
take_chunk(eve_span *file, eve_span *chunk)
{
    if (file->length < CHUNK_HEAD_BYTES)
        return false;
    uint64_t length = eve_bytes_get(file->at + 4, 4, EVE_BIG_ENDIAN);
    if (length > file->length - CHUNK_HEAD_BYTES)
        return false;
    *chunk = (eve_span){file->at + CHUNK_HEAD_BYTES, (size_t)length};
    *file = eve_span_after(*file, CHUNK_HEAD_BYTES + chunk->length);
    return true;
}

/* Chunks of other kinds are passed over, and so is whatever follows the last track. */
static eve_status
read_tracks(smf_reader *r, eve_span file, size_t n_stated)
{
    eve_status status = EVE_OK;
    while (!status) {
        bool is_track = eve_span_begins(file, "MTrk");
        eve_span chunk;
        if (!is_track && r->smf->song.tracks.count >= n_stated)
            break;
        if (!take_chunk(&file, &chunk))
            return damaged("cut short", r->error);
        if (is_track)
            status = read_track(r, chunk);
    }
    return status;
}

static eve_status
split_channels(eve_smf *smf, eve_error *error)
{
    eve_midi_event *events = smf->events.items;
    unsigned sounding = 0; /* a bit for each channel with notes */
    for (size_t i = 0; i < smf->events.count; i++)
        sounding |= (unsigned)!events[i].is_control << events[i].channel;
    if (smf->song.tracks.count != 1 || (sounding & (sounding - 1)) == 0)
        return EVE_OK;
    for (size_t i = 0; i < smf->events.count; i++)
        events[i].track = events[i].channel;
    eve_status status = eve_song_reach_track(&smf->song, EVE_MIDI_CHANNELS - 1, error);
    for (int channel = 0; channel < EVE_MIDI_CHANNELS && !status; channel++) {
        char name[32];
        snprintf(name, sizeof name, "channel %d", channel + 1);
        eve_song_name_track(&smf->song, (size_t)channel, eve_span_of(name));
    }
    return status;
}

eve_status
eve_smf_read(eve_span bytes, eve_smf *out, eve_error *error)
{
    *out = (eve_smf){.song = eve_song_empty(),
                     .events = EVE_LIST(eve_midi_event, EVE_MAX_POINTS / 2, "MIDI events")};
    eve_span file = unwrap(bytes), header;
    if (!take_chunk(&file, &header) || header.length < HEADER_BYTES)
        return damaged("cut short", error);
    uint64_t format = eve_bytes_get(header.at, 2, EVE_BIG_ENDIAN);
    size_t n_tracks = (size_t)eve_bytes_get(header.at + 2, 2, EVE_BIG_ENDIAN);
    if (format > SEPARATE_SONGS || (format == SEPARATE_SONGS && n_tracks > 1))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "it is a MIDI file of format %d, whose tracks share no time line; export "
                        "format 0 or 1",
                        (int)format);
    smf_reader r = {.smf = out, .error = error};
    eve_status status =
        read_division(&r, (unsigned)eve_bytes_get(header.at + 4, 2, EVE_BIG_ENDIAN));
    if (!status)
        status = read_tracks(&r, file, n_tracks);
    return status ? status : split_channels(out, error);
}

void
eve_smf_clear(eve_smf *smf)
{
    eve_song_clear(&smf->song);
    free(smf->events.items);
}
