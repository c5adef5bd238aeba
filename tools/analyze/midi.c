#include "analyze/midi.h"

#include <math.h>
#include <stdlib.h>

#include "cli/outfile.h"

enum {
    NOTE_OFF = 0x80,
    NOTE_ON = 0x90,
    CONTROL = 0xB0,
    AFTERTOUCH = 0xD0,
    BEND = 0xE0,
    NO_BEND = 8192,
    USUAL_BEND_RANGE = 2, /* semitones */
    WIDE_BEND_RANGE = 12,
    CONTROL_STEP_MS = 10
};

typedef struct {
    FILE *out; /* NULL to count the bytes only */
    unsigned long n_bytes;
    long now_ms;
    int bend_range, bend, pressure;
} track;

static double
semitones_of(double f0_hz)
{
    return 69 + 12 * log2(f0_hz / 440);
}

int
midi_key(double f0_hz)
{
    return (int)lround(semitones_of(f0_hz));
}

static long
ms_of(double time_s)
{
    return lround(1000 * time_s);
}

/* In semitones. The last measurement of a note lies just before its end. */
static double
bend_at(const eve_notes *notes, const eve_note_info *note, long time_ms)
{
    double time_s = fmax(note->start_s, fmin((double)time_ms / 1000, note->end_s - 0.003));
    return semitones_of(eve_notes_voice_at(notes, time_s)->f0_hz) - midi_key(note->voice->f0_hz);
}

/* Many synthesizers ignore a change of the range, so it stays at the usual one unless a note holds
 * a pitch beyond it. The ends of notes, on the way to the next, are just clipped. */
static int
bend_range(const eve_notes *notes)
{
    const long edge_ms = 50;
    const eve_note_info *note = NULL;
    for (size_t i = 0; (note = eve_notes_at(notes, i)); i++)
        for (long ms = ms_of(note->start_s) + edge_ms; ms < ms_of(note->end_s) - edge_ms;
             ms += CONTROL_STEP_MS)
            if (fabs(bend_at(notes, note, ms)) > USUAL_BEND_RANGE)
                return WIDE_BEND_RANGE;
    return USUAL_BEND_RANGE;
}

static void
put(track *t, long byte)
{
    t->n_bytes++;
    if (t->out)
        putc((int)(byte & 0xFF), t->out);
}

static void
put_bytes(track *t, const char *bytes, size_t n)
{
    for (size_t i = 0; i < n; i++)
        put(t, bytes[i]);
}

/* The time since the last event, seven bits to a byte; then the status and the first data byte. */
static void
begin_event(track *t, long time_ms, int status, int data)
{
    long delta = time_ms - t->now_ms;
    t->now_ms = time_ms;
    for (int shift = 21; shift > 0; shift -= 7)
        if (delta >> shift)
            put(t, 0x80 | (delta >> shift));
    put(t, delta & 0x7F);
    put(t, status);
    put(t, data);
}

static void
put_event(track *t, long time_ms, int status, int first, int second)
{
    begin_event(t, time_ms, status, first);
    put(t, second);
}

static void
put_bend(track *t, long time_ms, double semitones)
{
    int bend =
        (int)lround(fmax(0, fmin(NO_BEND * (1 + semitones / t->bend_range), 2 * NO_BEND - 1)));
    if (bend != t->bend)
        put_event(t, time_ms, BEND, bend & 0x7F, bend >> 7);
    t->bend = bend;
}

static void
put_note(track *t, const eve_notes *notes, const eve_note_info *note)
{
    long start_ms = ms_of(note->start_s), end_ms = ms_of(note->end_s);
    int key = midi_key(note->voice->f0_hz);
    for (long ms = start_ms; ms < end_ms; ms += CONTROL_STEP_MS) {
        put_bend(t, ms, bend_at(notes, note, ms));
        if (ms == start_ms)
            put_event(t, ms, NOTE_ON, key, 1 + (int)lround(126 * note->velocity));
        int pressure = (int)lroundf(127 * eve_notes_voice_at(notes, (double)ms / 1000)->dynamics);
        if (pressure != t->pressure)
            begin_event(t, ms, AFTERTOUCH, pressure);
        t->pressure = pressure;
    }
    put_event(t, end_ms, NOTE_OFF, key, 64);
}

static unsigned long
put_track(FILE *out, const eve_notes *notes, int range)
{
    static const char tempo[] = "\x00\xFF\x51\x03\x07\xA1\x20"; /* 500,000 microseconds a beat */
    static const char end[] = "\x00\xFF\x2F\x00";
    /* Select registered parameter 0, the range of the bend; set it; select none. */
    const int controls[][2] = {{101, 0}, {100, 0}, {6, range}, {38, 0}, {101, 127}, {100, 127}};
    track t = {.out = out, .bend_range = range, .bend = -1, .pressure = -1};
    put_bytes(&t, tempo, sizeof tempo - 1);
    for (size_t i = 0; i < sizeof controls / sizeof *controls; i++)
        put_event(&t, 0, CONTROL, controls[i][0], controls[i][1]);
    const eve_note_info *note = NULL;
    for (size_t i = 0; (note = eve_notes_at(notes, i)); i++)
        put_note(&t, notes, note);
    put_bytes(&t, end, sizeof end - 1);
    return t.n_bytes;
}

bool
midi_save(const char *path, const eve_notes *notes, eve_error *error)
{
    /* Format 0, one track, 500 ticks a beat. */
    static const char header[] = "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x01\xF4MTrk";
    outfile *file = NULL;
    if (!outfile_open(path, &file, error))
        return false;
    int range = bend_range(notes);
    unsigned long n_bytes = put_track(NULL, notes, range);
    track start = {.out = outfile_stream(file)};
    put_bytes(&start, header, sizeof header - 1);
    for (int shift = 24; shift >= 0; shift -= 8)
        put(&start, (long)(n_bytes >> shift & 0xFF));
    put_track(start.out, notes, range);
    return outfile_commit(file, error);
}
