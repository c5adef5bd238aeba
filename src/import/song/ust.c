/* UTAU's .ust: sections of Key=Value lines, one for the settings and one for each note. */
#include <math.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "base/error.h"
#include "import/song/readers.h"
#include "import/song/song.h"
#include "import/text/quantity.h"
#include "import/text/text.h"

typedef struct {
    double percent[EVE_N_GROWL_FLAGS];
} growl_flags;

typedef struct {
    size_t line;
    double length, delta, duration, bpm; /* NaN if not given */
    bool is_rest;
    growl_flags flags;
} ust_note;

typedef struct {
    eve_song song;
    enum {
        IN_OTHER,
        IN_SETTINGS,
        IN_NOTE
    } section;
    growl_flags track_flags;
    ust_note note;
    double last_start_tick, last_end_tick;
    eve_error *error;
} ust_reader;

/* Set the flags that the text names, and leave the others. As in eve-resampler, the first of two
 * with one name counts. */
static eve_status
read_flags(eve_span text, growl_flags *flags, eve_error *error)
{
    bool is_set[EVE_N_GROWL_FLAGS] = {false};
    for (size_t i = 0; i < text.length;) {
        eve_span name = {text.at + i, 0};
        for (; i < text.length && eve_is_letter(text.at[i]); i++)
            name.length++;
        eve_span number = {text.at + i, 0};
        for (; i < text.length && strchr("+-.0123456789", text.at[i]); i++)
            number.length++;
        if (name.length + number.length == 0)
            i++;
        size_t flag = eve_growl_flag_index(name);
        double percent;
        if (flag == EVE_N_GROWL_FLAGS || is_set[flag] || !eve_parse_number(number, &percent))
            continue;
        name.length += number.length;
        if (percent < 0 || percent > 100)
            return eve_fail(error, EVE_ERR_FORMAT, "the flag %.*s is not from 0 to 100",
                            EVE_SHOW(name));
        flags->percent[flag] = percent;
        is_set[flag] = true;
    }
    return EVE_OK;
}

static eve_status
read_setting(ust_reader *r, eve_span key, eve_span value)
{
    double bpm;
    if (eve_span_is(key, "Flags"))
        return read_flags(value, &r->track_flags, r->error);
    /* Some files have a nonsense tempo here. The first one on a note then holds from the start. */
    if (eve_span_is(key, "Tempo") && eve_parse_number(value, &bpm) && eve_tempo_is_sound(bpm))
        return eve_tempos_add(&r->song.tempos, 0, bpm, r->error);
    return EVE_OK;
}

static eve_status
read_note_key(ust_reader *r, eve_span key, eve_span value)
{
    ust_note *note = &r->note;
    if (eve_span_is(key, "Lyric"))
        note->is_rest = value.length == 0 || eve_span_is(value, "R");
    if (eve_span_is(key, "Flags"))
        return read_flags(value, &note->flags, r->error);
    double *number = eve_span_is(key, "Length")     ? &note->length
                     : eve_span_is(key, "Delta")    ? &note->delta
                     : eve_span_is(key, "Duration") ? &note->duration
                     : eve_span_is(key, "Tempo")    ? &note->bpm
                                                    : NULL;
    return number && value.length > 0 ? eve_parse_ticks(value, number, r->error) : EVE_OK;
}

static eve_status
place_note(ust_reader *r)
{
    const ust_note *note = &r->note;
    bool has_delta = !isnan(note->delta) && !isnan(note->duration);
    double start_tick = has_delta ? r->last_start_tick + note->delta : r->last_end_tick;
    double n_ticks = has_delta ? note->duration : note->length;
    if (!(n_ticks >= 0))
        return eve_fail(r->error, EVE_ERR_FORMAT,
                        "the note's Length is missing or negative; save the song again from UTAU");
    r->last_start_tick = start_tick;
    r->last_end_tick = start_tick + n_ticks;

    eve_status status = EVE_OK;
    if (!isnan(note->bpm))
        status = eve_tempos_add(&r->song.tempos, start_tick, note->bpm, r->error);
    if (status || note->is_rest)
        return status;
    double percent = 0;
    for (size_t i = 0; i < EVE_N_GROWL_FLAGS; i++)
        percent = fmax(percent, note->flags.percent[i]);
    return eve_song_add_note(&r->song, 0, start_tick, r->last_end_tick, percent / 100, r->error);
}

static eve_status
end_section(ust_reader *r)
{
    return r->section == IN_NOTE ? eve_at_line(place_note(r), r->note.line, r->error) : EVE_OK;
}

static void
begin_section(ust_reader *r, eve_span name, size_t line)
{
    bool is_note = (name.length > 0 && eve_is_digit(name.at[0])) || eve_span_is(name, "INSERT]");
    r->section = is_note ? IN_NOTE : eve_span_is(name, "SETTING]") ? IN_SETTINGS : IN_OTHER;
    r->note = (ust_note){line, NAN, NAN, NAN, NAN, false, r->track_flags};
}

static eve_status
read_line(ust_reader *r, eve_span line, size_t number)
{
    line = eve_span_trim(line);
    if (eve_span_take_prefix(&line, "[#")) {
        eve_status status = end_section(r);
        begin_section(r, line, number);
        return status;
    }
    if (r->section == IN_OTHER)
        return EVE_OK;
    eve_span key = eve_span_trim(eve_span_cut(&line, '=')), value = eve_span_trim(line);
    eve_status status =
        r->section == IN_NOTE ? read_note_key(r, key, value) : read_setting(r, key, value);
    return eve_at_line(status, number, r->error);
}

eve_status
eve_read_ust(eve_span text, const char *track, eve_curve **out, eve_error *error)
{
    ust_reader r = {.song = eve_song_empty(), .error = error};
    /* No word of a .ust is kept, so all of it may be narrowed. */
    char *narrow = malloc(text.length + 1);
    if (!narrow)
        return eve_fail_nomem(error);
    text = (eve_span){narrow, eve_narrow_text(text.at, text.length, narrow, text.length)};
    eve_status status = eve_song_reach_track(&r.song, 0, error);
    for (eve_lines lines = {.rest = text}; !status && eve_lines_next(&lines);)
        status = read_line(&r, lines.line, lines.number);
    if (!status)
        status = end_section(&r);
    if (!status)
        status = eve_song_curve(
            &r.song, track, "give its notes a growl flag (" EVE_GROWL_FLAGS_TEXT "), as in Eg80",
            out, error);
    eve_song_clear(&r.song);
    free(narrow);
    return status;
}
