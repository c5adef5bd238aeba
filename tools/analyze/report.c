#include "analyze/report.h"

#include <math.h>

#include "analyze/midi.h"
#include "cli/character.h"
#include "cli/json.h"
#include "cli/outfile.h"
#include "cli/terminal.h"

/* The next note, from *index on, that sounds within the part asked for. */
static const eve_note_info *
next_note(const subject *s, size_t *index)
{
    const eve_note_info *note = eve_notes_at(s->notes, (*index)++);
    while (note && note->end_s <= s->start_s)
        note = eve_notes_at(s->notes, (*index)++);
    return note && note->start_s < s->end_s ? note : NULL;
}

static void
print_note(const eve_note_info *note)
{
    static const char *const NAMES[] = {"C",  "C#", "D",  "D#", "E",  "F",
                                        "F#", "G",  "G#", "A",  "A#", "B"};
    int key = midi_key(note->voice->f0_hz);
    char name[16];
    snprintf(name, sizeof name, "%s%d", NAMES[key % 12], key / 12 - 1);
    character_label(stdout, "");
    printf("%8.3f %8.3f  %-4s %7.1f %6.1f %9.2f %7.2f %5.0f %5.0f %6.2f %7.2f\n", note->start_s,
           note->end_s, name, (double)note->voice->f0_hz, (double)note->voice->level_db,
           note->velocity, note->attack, (double)note->voice->formant_hz[0],
           (double)note->voice->formant_hz[1], (double)note->voice->roughness,
           (double)note->voice->breathiness);
}

static void
print_notes(const subject *s)
{
    size_t index = 0;
    const eve_note_info *note = next_note(s, &index);
    character_label(stdout, "notes");
    puts(note
             ? "   start      end  note      Hz     dB  velocity  attack    F1    F2  rough  breath"
             : "none");
    for (; note; note = next_note(s, &index))
        print_note(note);
}

static void
print_stretch(const subject *s)
{
    if (!s->stretch) {
        terminal_printf(stdout, "  Nothing to measure: %s.\n", s->why_not.message);
        return;
    }
    character_label(stdout, "stretch");
    printf("%.3f to %.3f s\n", s->stretch->start_s, s->stretch->end_s);
    character_print(stdout, eve_exemplar_describe(s->stretch->exemplar)->character);
    character_label(stdout, "salience");
    for (size_t i = 0; i < s->n_periodicities; i++)
        printf("%s%.2f at %.0f Hz", i ? ", " : "", s->salience[i], s->periodicity_hz[i]);
    puts(s->n_periodicities ? "" : "no periodicity stands out");
    character_print_notices(stdout, s->stretch);
}

void
report_text(const subject *subjects, size_t n)
{
    for (const subject *s = subjects; s < subjects + n; s++) {
        terminal_printf(stdout, "%s: %.3f s at %g Hz\n", s->path, subject_length_s(s),
                        s->mono.rate_hz);
        print_stretch(s);
        print_notes(s);
    }
}

static void
write_stretch(json_writer *json, const subject *s)
{
    const eve_built_info *stretch = s->stretch;
    json_open_object(json, "stretch");
    json_number(json, "start_s", stretch->start_s);
    json_number(json, "end_s", stretch->end_s);
    character_write_json(json, eve_exemplar_describe(stretch->exemplar)->character);
    json_number(json, "other_f0_hz", stretch->other_f0_hz >= 0 ? stretch->other_f0_hz : NAN);
    json_bool(json, "hardly_rough", stretch->hardly_rough);
    json_open_array(json, "periodicities");
    for (size_t i = 0; i < s->n_periodicities; i++) {
        json_open_object(json, NULL);
        json_number(json, "hz", s->periodicity_hz[i]);
        json_number(json, "salience", s->salience[i]);
        json_close_object(json);
    }
    json_close_array(json);
    json_close_object(json);
}

static void
write_notes(json_writer *json, const subject *s)
{
    size_t index = 0;
    json_open_array(json, "notes");
    for (const eve_note_info *note; (note = next_note(s, &index));) {
        json_open_object(json, NULL);
        json_number(json, "start_s", note->start_s);
        json_number(json, "end_s", note->end_s);
        json_integer(json, "key", midi_key(note->voice->f0_hz));
        json_number(json, "f0_hz", note->voice->f0_hz);
        json_number(json, "level_db", note->voice->level_db);
        json_number(json, "brightness_hz", note->voice->brightness_hz);
        json_number(json, "velocity", note->velocity);
        json_number(json, "attack", note->attack);
        json_number(json, "formant1_hz", note->voice->formant_hz[0]);
        json_number(json, "formant2_hz", note->voice->formant_hz[1]);
        json_number(json, "roughness", note->voice->roughness);
        json_number(json, "breathiness", note->voice->breathiness);
        json_close_object(json);
    }
    json_close_array(json);
}

void
report_json(const subject *subjects, size_t n)
{
    json_writer json = json_start(stdout);
    json_open_array(&json, NULL);
    for (const subject *s = subjects; s < subjects + n; s++) {
        json_open_object(&json, NULL);
        json_string(&json, "file", s->path);
        json_number(&json, "rate_hz", s->mono.rate_hz);
        json_number(&json, "length_s", subject_length_s(s));
        if (s->stretch) {
            write_stretch(&json, s);
        } else {
            json_null(&json, "stretch");
            json_string(&json, "reason", s->why_not.message);
        }
        write_notes(&json, s);
        json_close_object(&json);
    }
    json_close_array(&json);
}

bool
report_pitch(const subject *s, const char *path, eve_error *error)
{
    outfile *file = NULL;
    if (!outfile_open(path, &file, error))
        return false;
    const double *times_s = NULL, *f0_hz = NULL;
    size_t n = eve_curve_points(s->sung_f0, &times_s, &f0_hz);
    FILE *out = outfile_stream(file);
    fputs("time,f0_hz\n", out);
    for (size_t i = 0; i < n; i++) {
        if (times_s[i] >= s->start_s && times_s[i] <= s->end_s)
            fprintf(out, "%.5f,%.6g\n", times_s[i], f0_hz[i]);
    }
    return outfile_commit(file, error);
}
