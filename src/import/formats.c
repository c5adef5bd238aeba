/* Telling a curve file's format from its content. */
#include "config.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "dsp/maths.h"
#include "import/formats.h"
#include "import/pitch/readers.h"
#include "import/song/readers.h"
#include "import/table/table.h"
#include "import/text/text.h"

enum {
    HEAD_BYTES = 8192
};

#define WHAT_IS_READ                                                                               \
    "amounts come from a table, Audacity labels, .vsqx, .ustx or .ust, and pitch from a table, "   \
    "a PitchTier or a .frq"

static bool
begins(eve_span bytes, const char *signature)
{
    size_t length = strlen(signature);
    return bytes.length >= length && memcmp(bytes.at, signature, length) == 0;
}

static eve_span
head_of(eve_span text)
{
    return (eve_span){text.at, eve_min_size(text.length, HEAD_BYTES)};
}

static eve_status
refuse(const char *what, eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT, "it is %s", what);
}

eve_status
eve_refuse_foreign(eve_span bytes, eve_error *error)
{
    static const char AUDIO[] = "audio, not a curve; " WHAT_IS_READ;
    static const struct {
        const char *signature, *what;
    } kinds[] = {
        {"RIFF", AUDIO},
        {"RF64", AUDIO},
        {"FORM", AUDIO},
        {"fLaC", AUDIO},
        {"OggS", AUDIO},
        {"ID3", AUDIO},
        {"MThd", "a MIDI or .vsq file, which eve does not read; " WHAT_IS_READ},
        {"SQLite format 3", "a database, or an Audacity project; from Audacity, export the labels"},
        {"\xD0\xCF\x11\xE0", "a spreadsheet or other office document; save it as CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it first"},
        {"PK\3\4", "a ZIP archive, such as a spreadsheet or a VOCALOID .vpr, which eve does not "
                   "read; save a spreadsheet as CSV, and convert a .vpr to .vsqx"},
    };
    /* A title may begin with any of these letters, but text has no zero bytes. */
    if (!eve_span_has(head_of(bytes), '\0'))
        return EVE_OK;
    for (size_t i = 0; i < EVE_COUNT(kinds); i++)
        if (begins(bytes, kinds[i].signature))
            return refuse(kinds[i].what, error);
    if (begins(bytes, "ooBinaryFile") && !begins(bytes, EVE_BINARY_PITCHTIER))
        return refuse("a binary Praat file, but not a PitchTier; " WHAT_IS_READ, error);
    return EVE_OK;
}

typedef eve_status pitch_reader(eve_span, eve_curve **, eve_error *);
typedef eve_status song_reader(eve_span, const char *, eve_curve **, eve_error *);

typedef struct {
    eve_curve_kind kind;
    const char *track;
    eve_curve **out;
    eve_error *error;
} request;

static eve_status
refuse_track(const request *r)
{
    return eve_fail(r->error, EVE_ERR_ARG, "only a song file has tracks; leave the track out");
}

static eve_status
read_pitch(pitch_reader *reader, eve_span content, const request *r)
{
    if (r->kind != EVE_CURVE_F0)
        return refuse("a pitch track, not a curve of amounts; give it as the pitch (--f0)",
                      r->error);
    return r->track ? refuse_track(r) : reader(content, r->out, r->error);
}

static eve_status
read_song(song_reader *reader, eve_span text, const request *r)
{
    if (r->kind != EVE_CURVE_AMOUNT)
        return refuse("a song, from which only the growl is read; " WHAT_IS_READ, r->error);
    return reader(text, r->track, r->out, r->error);
}

static eve_status
read_ustx(eve_span text, const request *r)
{
#ifdef HAVE_YAML
    return read_song(eve_read_ustx, text, r);
#else
    (void)text;
    return eve_fail(r->error, EVE_ERR_UNSUPPORTED,
                    "it is a .ustx, which this build cannot read; build eve again with libyaml, or "
                    "export the song as .ust");
#endif
}

static eve_status
read_vsqx(eve_span text, const request *r)
{
#ifdef HAVE_EXPAT
    return read_song(eve_read_vsqx, text, r);
#else
    (void)text;
    return eve_fail(r->error, EVE_ERR_UNSUPPORTED,
                    "it is a .vsqx, which this build cannot read; build eve again with expat");
#endif
}

static eve_status
read_praat(eve_span text, const request *r)
{
    eve_span head = {text.at, eve_min_size(text.length, 80)};
    if (eve_span_contains(head, "\"PitchTier\""))
        return read_pitch(eve_read_pitchtier, text, r);
    if (eve_span_contains(head, "TextGrid"))
        return refuse("a Praat TextGrid, which eve does not read; write its intervals as rows of "
                      "start, end and text",
                      r->error);
    return refuse("a Praat file, but not a PitchTier; for a Pitch, use Down to PitchTier",
                  r->error);
}

static bool
has_line_starting(eve_span text, const char *prefix)
{
    for (eve_lines lines = {.rest = head_of(text)}; eve_lines_next(&lines);)
        if (eve_span_starts(eve_span_trim(lines.line), prefix))
            return true;
    return false;
}

static eve_status
read_text(eve_span text, const request *r)
{
    eve_span start = eve_span_trim(text);
    if (start.length == 0)
        return refuse("empty; " WHAT_IS_READ, r->error);
    if (eve_span_starts(start, "File type = \"oo") || eve_span_starts(start, "\"ooTextFile"))
        return read_praat(text, r);
    if (has_line_starting(text, "[#SETTING]") || has_line_starting(text, "[#VERSION]") ||
        has_line_starting(text, "[#0000]"))
        return read_song(eve_read_ust, text, r);
    if (has_line_starting(text, "ustx_version:") || has_line_starting(text, "voice_parts:") ||
        has_line_starting(text, "expressions:"))
        return read_ustx(text, r);
    if (begins(start, "<") && eve_span_contains(head_of(text), "<vsq"))
        return read_vsqx(text, r);
    if (begins(start, "<?xml") || begins(start, "<!"))
        return refuse("XML, but not a .vsqx; " WHAT_IS_READ, r->error);
    if (begins(start, "{\\rtf"))
        return refuse("rich text; save it as plain text", r->error);
    if (begins(start, "{") || begins(start, "[{") || begins(start, "[["))
        return refuse("JSON, such as a .svp, which eve does not read; " WHAT_IS_READ, r->error);
    return r->track ? refuse_track(r) : eve_read_table(text, r->kind, r->out, r->error);
}

eve_status
eve_read_any(eve_span bytes, eve_curve_kind kind, const char *track, eve_curve **out,
             eve_error *error)
{
    *out = NULL;
    const request r = {kind, track, out, error};
    if (begins(bytes, EVE_FRQ))
        return read_pitch(eve_read_frq, bytes, &r);
    if (begins(bytes, EVE_BINARY_PITCHTIER))
        return read_pitch(eve_read_binary_pitchtier, bytes, &r);
    char *storage = NULL;
    eve_span text;
    eve_status status = eve_refuse_foreign(bytes, error);
    if (!status)
        status = eve_text_decode(bytes, &text, &storage, error);
    if (!status)
        status = read_text(text, &r);
    free(storage);
    return status;
}
