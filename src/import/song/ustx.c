/* OpenUtau's .ustx: its tempos, tracks and expressions. */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/song/readers.h"
#include "import/song/ustx_part.h"
#include "import/text/quantity.h"

/* OpenUtau has no growl of its own, so users and resamplers each define one. Names such as
 * "growl speed" are left alone. */
static bool
means_growl(eve_span word)
{
    static const char *const words[] = {"grwl",         "grwc",        "evgr",         "growl",
                                        "growl amount", "growl curve", "growl (curve)"};
    for (size_t i = 0; i < EVE_COUNT(words); i++)
        if (eve_span_is(word, words[i]))
            return true;
    return false;
}

static void
keep_expression(eve_yaml *y, eve_ustx *project, const char *abbr, eve_ustx_expression expression,
                eve_ustx_expressions *into)
{
    size_t slot = eve_ustx_slot(project, eve_span_of(abbr));
    if (slot == EVE_MAX_GROWL_EXPRESSIONS) {
        eve_yaml_check(y, eve_fail(y->error, EVE_ERR_LIMIT,
                                   "more than %d growl expressions; remove those not in use",
                                   EVE_MAX_GROWL_EXPRESSIONS));
        return;
    }
    if (slot == project->n_abbrs)
        eve_span_copy(eve_span_of(abbr), project->abbrs[project->n_abbrs++],
                      sizeof *project->abbrs);
    into->slot[slot] = expression;
}

/* Values are read leniently: most expressions are not ours, and may hold anything. */
static void
take_number(eve_yaml *y, double *number)
{
    eve_parse_number(eve_yaml_text(y), number);
}

static void
read_expression(eve_yaml *y, eve_ustx *project, const char *key, eve_ustx_expressions *into)
{
    eve_ustx_expression e = {.is_defined = true, .max = 100};
    double custom_default = NAN;
    bool is_growl = false, has_options = false;
    char abbr[sizeof *project->abbrs];
    eve_span_copy(eve_span_of(key), abbr, sizeof abbr);
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "abbr")) {
            eve_span_copy(eve_yaml_text(y), abbr, sizeof abbr);
        } else if (eve_yaml_key_is(&map, "name")) {
            is_growl |= means_growl(eve_yaml_text(y));
        } else if (eve_yaml_key_is(&map, "flag")) {
            is_growl |= eve_growl_flag_index(eve_yaml_text(y)) < EVE_N_GROWL_FLAGS;
        } else if (eve_yaml_key_is(&map, "type")) {
            e.is_curve = eve_span_is(eve_yaml_text(y), "Curve");
            has_options = eve_span_is(eve_yaml_text(y), "Options");
        } else if (eve_yaml_key_is(&map, "min")) {
            take_number(y, &e.min);
        } else if (eve_yaml_key_is(&map, "max")) {
            take_number(y, &e.max);
        } else if (eve_yaml_key_is(&map, "default_value")) {
            take_number(y, &e.initial);
        } else if (eve_span_contains(eve_span_of(map.key), "custom_default_value")) {
            take_number(y, &custom_default);
        }
    }
    if (!isnan(custom_default) && !e.is_curve)
        e.initial = custom_default;
    is_growl |= means_growl(eve_span_of(abbr)) ||
                eve_ustx_slot(project, eve_span_of(abbr)) < project->n_abbrs;
    if (!y->status && is_growl && !has_options)
        keep_expression(y, project, abbr, e, into);
}

static bool
sings_syllables(eve_span phonemizer)
{
    static const char *const words[] = {"Default", "Japanese", "Chinese", "Korean", "Presamp"};
    for (size_t i = 0; i < EVE_COUNT(words); i++)
        if (eve_span_contains(phonemizer, words[i]))
            return true;
    return false;
}

static void
read_track(eve_yaml *y, eve_ustx *project)
{
    size_t track = project->overrides.count;
    eve_ustx_expressions overrides = {0};
    eve_yaml_check(y, eve_song_reach_track(&project->song, track, y->error));
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "track_name"))
            eve_song_name_track(&project->song, track, eve_yaml_text(y));
        if (eve_yaml_key_is(&map, "phonemizer"))
            overrides.sings_syllables = sings_syllables(eve_yaml_text(y));
        if (eve_yaml_key_is(&map, "track_expressions"))
            for (eve_yaml_loop list = eve_yaml_list(y); eve_yaml_next(y, &list);)
                read_expression(y, project, "", &overrides);
    }
    if (!y->status)
        eve_yaml_check(y, eve_list_add(&project->overrides, &overrides, y->error));
}

static void
read_tempo(eve_yaml *y, eve_ustx *project)
{
    double tick = 0, bpm = 0;
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "position"))
            tick = eve_yaml_number(y);
        if (eve_yaml_key_is(&map, "bpm"))
            bpm = eve_yaml_number(y);
    }
    if (!y->status)
        eve_yaml_check(y, eve_tempos_add(&project->song.tempos, tick, bpm, y->error));
}

/* Before version 0.6 a project had one tempo. Versions are not decimals: 0.10 follows 0.9. */
static bool
has_one_tempo(eve_span version)
{
    double minor;
    return eve_span_take_prefix(&version, "0.") &&
           eve_parse_number(eve_span_cut(&version, '.'), &minor) && minor < 6;
}

static void
read_settings(eve_yaml *y, eve_ustx *project)
{
    bool one_tempo = false;
    double bpm = 0;
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);) {
        if (eve_yaml_key_is(&map, "ustx_version"))
            one_tempo = has_one_tempo(eve_yaml_text(y));
        if (eve_yaml_key_is(&map, "bpm"))
            take_number(y, &bpm);
        if (eve_yaml_key_is(&map, "expressions"))
            for (eve_yaml_loop each = eve_yaml_map(y); eve_yaml_next(y, &each);)
                read_expression(y, project, each.key, &project->shared);
        if (eve_yaml_key_is(&map, "tempos"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                read_tempo(y, project);
        if (eve_yaml_key_is(&map, "tracks"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                read_track(y, project);
    }
    eve_list *tempos = &project->song.tempos;
    if (!y->status && (one_tempo || tempos->count == 0) && eve_tempo_is_sound(bpm)) {
        tempos->count = 0;
        eve_yaml_check(y, eve_tempos_add(tempos, 0, bpm, y->error));
    }
}

static void
read_parts(eve_yaml *y, eve_ustx *project)
{
    for (eve_yaml_loop map = eve_yaml_map(y); eve_yaml_next(y, &map);)
        if (eve_yaml_key_is(&map, "voice_parts"))
            for (eve_yaml_loop each = eve_yaml_list(y); eve_yaml_next(y, &each);)
                eve_ustx_read_part(y, project);
}

static eve_status
walk(eve_span text, void (*read)(eve_yaml *, eve_ustx *), eve_ustx *project, eve_error *error)
{
    eve_yaml y;
    eve_yaml_open(&y, text, error);
    read(&y, project);
    return eve_yaml_close(&y);
}

eve_status
eve_read_ustx(eve_span text, const char *track, eve_curve **out, eve_error *error)
{
    eve_ustx project = {.song = eve_song_empty(),
                        .overrides = EVE_LIST(eve_ustx_expressions, EVE_MAX_TRACKS, "tracks")};
    eve_status status = walk(text, read_settings, &project, error);
    if (!status && project.n_abbrs > 0)
        status = walk(text, read_parts, &project, error);
    const char *how_to_add = project.n_abbrs > 0
                                 ? "raise its growl expression on some notes, or draw it as a curve"
                                 : "add an expression with the abbreviation grwc or a growl flag "
                                   "(" EVE_GROWL_FLAGS_TEXT "), and set it on notes or draw it";
    if (!status)
        status = eve_song_curve(&project.song, track, how_to_add, out, error);
    eve_song_clear(&project.song);
    free(project.overrides.items);
    return status;
}
