/* One voice part of a .ustx: growl set on its notes, and growl drawn as curves. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "import/song/ustx_part.h"

typedef struct {
    double tick, n_ticks;
    bool continues; /* its lyric starts with "+" */
    bool starts_with_consonant;
    /* The greatest value that is set on a phoneme, whose times the file does not store; else NaN.
     */
    float value[EVE_MAX_GROWL_EXPRESSIONS];
    /* A bit for each phoneme that the note mentions, and for each that has a value. */
    uint32_t phonemes, set_phonemes[EVE_MAX_GROWL_EXPRESSIONS];
} part_note;

typedef struct {
    eve_list xs, ys; /* of double */
} part_curve;

typedef struct {
    double track_number, tick, n_ticks;
    eve_list notes;
    part_curve curves[EVE_MAX_GROWL_EXPRESSIONS];
} voice_part;

static void
read_phoneme_value(eve_yaml *y, const eve_ustx *project, part_note *note)
{
    size_t slot = project->n_abbrs;
    double value = NAN;
    uint32_t phoneme = UINT32_MAX; /* with no index, all of them */
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "index") && !eve_yaml_is_null(y)) {
            phoneme = 1u << (unsigned)eve_clamp(eve_yaml_number(y), 0, 31);
            note->phonemes |= phoneme | (phoneme - 1);
        }
        if (eve_yaml_key_is(&map, "abbr"))
            slot = eve_ustx_slot(project, eve_yaml_text(y));
        if (eve_yaml_key_is(&map, "value") && !eve_yaml_is_null(y))
            value = eve_yaml_number(y);
    }
    if (slot == project->n_abbrs || isnan(value))
        return;
    note->value[slot] = fmaxf(note->value[slot], (float)value);
    note->set_phonemes[slot] |= phoneme;
}

static void
read_lyric(eve_span lyric, part_note *note)
{
    note->continues = eve_span_starts(lyric, "+");
    note->starts_with_consonant =
        lyric.length > 1 && eve_is_letter(lyric.at[0]) && !strchr("aeiouAEIOU", lyric.at[0]);
}

static void
read_note(eve_yaml *y, const eve_ustx *project, voice_part *part)
{
    part_note note = {0};
    for (size_t slot = 0; slot < EVE_MAX_GROWL_EXPRESSIONS; slot++)
        note.value[slot] = NAN;
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "position"))
            note.tick = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "duration"))
            note.n_ticks = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "lyric"))
            read_lyric(eve_yaml_text(y), &note);
        if (eve_yaml_key_is(&map, "phoneme_expressions") ||
            eve_yaml_key_is(&map, "phoneme_overrides"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                read_phoneme_value(y, project, &note);
    }
    if (!y->status)
        eve_yaml_check(y, eve_list_add(&part->notes, &note, y->error));
}

static void
read_numbers(eve_yaml *y, eve_list *numbers)
{
    for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);) {
        double number = eve_yaml_number(y);
        if (!y->status)
            eve_yaml_check(y, eve_list_add(numbers, &number, y->error));
    }
}

static void
free_curve(part_curve *curve)
{
    free(curve->xs.items);
    free(curve->ys.items);
}

static bool
is_well_formed(const part_curve *curve)
{
    const double *xs = curve->xs.items;
    for (size_t i = 1; i < curve->xs.count; i++)
        if (xs[i] < xs[i - 1])
            return false;
    return curve->xs.count == curve->ys.count;
}

static void
read_curve(eve_yaml *y, const eve_ustx *project, voice_part *part)
{
    const eve_list empty = EVE_LIST(double, EVE_MAX_POINTS, "points");
    part_curve curve = {empty, empty};
    size_t slot = project->n_abbrs;
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "abbr"))
            slot = eve_ustx_slot(project, eve_yaml_text(y));
        if (eve_yaml_key_is(&map, "xs"))
            read_numbers(y, &curve.xs);
        if (eve_yaml_key_is(&map, "ys"))
            read_numbers(y, &curve.ys);
    }
    if (y->status || slot == project->n_abbrs) {
        free_curve(&curve);
        return;
    }
    if (!is_well_formed(&curve))
        eve_yaml_check(y, eve_fail(y->error, EVE_ERR_FORMAT,
                                   "the growl curve above needs rising xs and as many ys; save "
                                   "the song again from OpenUtau"));
    free_curve(&part->curves[slot]);
    part->curves[slot] = curve;
}

static eve_ustx_expressions
expressions_of(const eve_ustx *project, size_t track)
{
    eve_ustx_expressions merged = project->shared;
    const eve_ustx_expressions *overrides = project->overrides.items;
    if (track >= project->overrides.count)
        return merged;
    merged.sings_syllables = overrides[track].sings_syllables;
    for (size_t slot = 0; slot < project->n_abbrs; slot++)
        if (overrides[track].slot[slot].is_defined)
            merged.slot[slot] = overrides[track].slot[slot];
    return merged;
}

/* Where the range runs below 0, it is 0 that means no growl. */
static double
amount_of(const eve_ustx_expression *expression, double value)
{
    double low = fmax(expression->min, 0);
    return expression->max > low ? eve_clamp((value - low) / (expression->max - low), 0, 1) : 0;
}

/* A phoneme with no value has the default. The file does not store how many a note has: it has
 * those that it mentions, and a vowel after a first consonant that is sung by itself. */
static double
note_amount(const part_note *note, const eve_ustx_expressions *expressions)
{
    bool has_second = note->starts_with_consonant && !expressions->sings_syllables;
    uint32_t phonemes = note->phonemes | (has_second ? 3 : 1);
    double amount = 0;
    for (size_t slot = 0; slot < EVE_MAX_GROWL_EXPRESSIONS; slot++) {
        const eve_ustx_expression *e = &expressions->slot[slot];
        if (!e->is_defined || e->is_curve)
            continue;
        if (note->set_phonemes[slot])
            amount = fmax(amount, amount_of(e, note->value[slot]));
        if (phonemes & ~note->set_phonemes[slot])
            amount = fmax(amount, amount_of(e, e->initial));
    }
    return amount;
}

static int
by_tick(const void *left, const void *right)
{
    const part_note *a = left, *b = right;
    return EVE_ORDER(a->tick, b->tick);
}

/* Also lengthens the part to hold its notes, since older files do not store its length. */
static eve_status
add_notes(voice_part *part, size_t track, const eve_ustx_expressions *expressions, eve_song *song,
          eve_error *error)
{
    eve_list_sort(&part->notes, by_tick);
    const part_note *notes = part->notes.items;
    double amount = 0, end_tick = NAN;
    eve_status status = EVE_OK;
    for (size_t i = 0; i < part->notes.count && !status; i++) {
        if (!notes[i].continues || notes[i].tick != end_tick)
            amount = note_amount(&notes[i], expressions);
        end_tick = notes[i].tick + notes[i].n_ticks;
        part->n_ticks = fmax(part->n_ticks, end_tick);
        status = eve_song_add_note(song, track, part->tick + notes[i].tick, part->tick + end_tick,
                                   amount, error);
    }
    return status;
}

/* Outside its points a curve has the default value, as far as the part reaches. */
static eve_status
add_stroke(const voice_part *part, const part_curve *curve, const eve_ustx_expression *expression,
           eve_song *song, eve_error *error)
{
    const double *xs = curve->xs.items, *ys = curve->ys.items;
    size_t count = curve->xs.count;
    double rest = amount_of(expression, expression->initial);
    double first = count ? xs[0] : 0, last = count ? xs[count - 1] : 0;
    double start = fmin(first, 0), end = fmax(last, part->n_ticks);
    const eve_song_point before[] = {{start, 0}, {start, rest}, {first, rest}};
    const eve_song_point after[] = {{last, rest}, {end, rest}, {end, 0}};
    eve_status status = EVE_OK;
    for (size_t i = 0; i < EVE_COUNT(before) && !status; i++)
        status = eve_song_add_point(song, part->tick + before[i].tick, before[i].amount, error);
    for (size_t i = 0; i < count && !status; i++)
        status = eve_song_add_point(song, part->tick + xs[i], amount_of(expression, ys[i]), error);
    for (size_t i = 0; i < EVE_COUNT(after) && !status; i++)
        status = eve_song_add_point(song, part->tick + after[i].tick, after[i].amount, error);
    return status;
}

static eve_status
add_part(voice_part *part, eve_ustx *project, eve_error *error)
{
    if (part->track_number < 0)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the part above is on no track; save the song again from OpenUtau");
    size_t track = (size_t)part->track_number;
    eve_ustx_expressions expressions = expressions_of(project, track);
    eve_status status = eve_song_reach_track(&project->song, track, error);
    if (!status)
        status = add_notes(part, track, &expressions, &project->song, error);
    for (size_t slot = 0; slot < project->n_abbrs && !status; slot++) {
        if (!expressions.slot[slot].is_curve)
            continue;
        status =
            add_stroke(part, &part->curves[slot], &expressions.slot[slot], &project->song, error);
        if (!status)
            status = eve_song_end_stroke(&project->song, track, error);
    }
    return status;
}

void
eve_ustx_read_part(eve_yaml *y, eve_ustx *project)
{
    voice_part part = {.notes = EVE_LIST(part_note, EVE_MAX_REGIONS, "notes")};
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "track_no"))
            part.track_number = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "position"))
            part.tick = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "duration"))
            part.n_ticks = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "notes"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                read_note(y, project, &part);
        if (eve_yaml_key_is(&map, "curves"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                read_curve(y, project, &part);
    }
    if (!y->status)
        eve_yaml_check(y, add_part(&part, project, y->error));
    free(part.notes.items);
    for (size_t slot = 0; slot < EVE_MAX_GROWL_EXPRESSIONS; slot++)
        free_curve(&part.curves[slot]);
}
