/* OpenUtau's .ustx is read twice, since keys may come in any order: ustx.c takes the tempos, tracks
 * and expressions, and then ustx_part.c the parts. */
#ifndef EVE_IMPORT_SONG_USTX_PART_H
#define EVE_IMPORT_SONG_USTX_PART_H

#include "import/song/song.h"
#include "import/song/yaml_cursor.h"

/* How one growl expression's values become amounts. */
typedef struct {
    bool is_defined, is_curve;
    double min, max, initial;
} eve_ustx_expression;

typedef struct {
    eve_ustx_expression slot[EVE_MAX_GROWL_EXPRESSIONS];
    bool sings_syllables; /* the track's phonemizer keeps a consonant with its vowel */
} eve_ustx_expressions;

typedef struct {
    eve_song song;
    /* The abbreviations of the growl expressions, whose order gives each its slot. */
    char abbrs[EVE_MAX_GROWL_EXPRESSIONS][32];
    size_t n_abbrs;
    eve_ustx_expressions shared;
    eve_list overrides; /* of eve_ustx_expressions, one for each track that the project lists */
} eve_ustx;

/* n_abbrs if this is no growl expression. */
static inline size_t
eve_ustx_slot(const eve_ustx *project, eve_span abbr)
{
    size_t slot = 0;
    while (slot < project->n_abbrs && !eve_span_is(abbr, project->abbrs[slot]))
        slot++;
    return slot;
}

/* Add the growl of the voice part under the cursor to the song. */
void eve_ustx_read_part(eve_yaml *y, eve_ustx *project);

#endif
