/* Files that people give as curves and that eve does not read. Each is refused by name, with the
 * way to one that it does read. */
#include "base/error.h"
#include "base/memory.h"
#include "import/formats.h"
#include "import/pitch/readers.h"
#include "import/song/readers.h"
#include "import/text/text.h"

#define NOT_READ ", which eve does not read; "
#define TO_SUBRIP NOT_READ "convert them to SubRip (.srt) in a subtitle editor"
#define TO_REGIONS NOT_READ "export its regions as CSV, or a track as MIDI"

static eve_status
refuse(const char *what, eve_error *error)
{
    return eve_fail(error, EVE_ERR_FORMAT, "it is %s", what);
}

eve_status
eve_refuse_foreign(eve_span bytes, eve_error *error)
{
    static const char AUDIO[] = "audio, not a curve; " EVE_WHAT_IS_READ;
    static const struct {
        const char *signature, *what;
    } kinds[] = {
        {"RIFF", AUDIO},
        {"RF64", AUDIO},
        {"FORM", AUDIO},
        {"fLaC", AUDIO},
        {"OggS", AUDIO},
        {"ID3", AUDIO},
        {"SMF2CLIP", "a MIDI 2.0 clip" NOT_READ "export a standard MIDI file"},
        {"FLhd", "an FL Studio project" TO_REGIONS},
        {"SQLite format 3", "a database, or an Audacity project; from Audacity, export the labels"},
        {"\xD0\xCF\x11\xE0", "a spreadsheet or other office document; save it as CSV"},
        {"\x1F\x8B", "compressed with gzip; unpack it first, or from Ableton Live export MIDI"},
        {"PK\3\4", "a ZIP archive, such as a spreadsheet or a VOCALOID .vpr" NOT_READ
                   "save a spreadsheet as CSV, and convert a .vpr to .vsqx"},
    };
    /* A title may begin with any of these letters, but text has no zero bytes. */
    if (!eve_span_has(eve_text_head(bytes), '\0') || eve_is_midi(bytes))
        return EVE_OK;
    for (size_t i = 0; i < EVE_COUNT(kinds); i++)
        if (eve_span_begins(bytes, kinds[i].signature))
            return refuse(kinds[i].what, error);
    if (eve_span_begins(bytes, "ooBinaryFile") && !eve_span_begins(bytes, EVE_BINARY_PITCHTIER))
        return refuse("a binary Praat file, but not a PitchTier; " EVE_WHAT_IS_READ, error);
    return EVE_OK;
}

eve_status
eve_refuse_foreign_text(eve_span text, eve_error *error)
{
    static const struct {
        bool on_any_line;
        const char *pattern, *what; /* see eve_span_take_pattern */
    } kinds[] = {
        {false, "WEBVTT", "WebVTT subtitles (.vtt)" TO_SUBRIP},
        {false, "[Script Info]", "SubStation Alpha subtitles (.ass, .ssa)" TO_SUBRIP},
        {false, "{9}{9}", "MicroDVD subtitles (.sub)" TO_SUBRIP},
        {false, "<SAMI", "SAMI subtitles (.smi)" TO_SUBRIP},
        {false, "<REAPER_PROJECT", "a REAPER project" TO_REGIONS},
        {false, "<?xml", "XML, but not a .vsqx; " EVE_WHAT_IS_READ},
        {false, "<!", "XML, but not a .vsqx; " EVE_WHAT_IS_READ},
        {false, "{\\rtf", "rich text; save it as plain text"},
        {false, "%PDF-", "a PDF document; save the table as CSV"},
        {false, "{", "JSON, such as a .svp" NOT_READ EVE_WHAT_IS_READ},
        {false, "[{", "JSON" NOT_READ EVE_WHAT_IS_READ},
        {false, "[[", "JSON" NOT_READ EVE_WHAT_IS_READ},
        {true, "[9:9.9]", "LRC lyrics (.lrc)" TO_SUBRIP},
        {true, "[9:9]", "LRC lyrics (.lrc)" TO_SUBRIP},
        {true, "[9:9:9]", "LRC lyrics (.lrc)" TO_SUBRIP},
        {true, "INDEX 9 9:9:9", "a CD's cue sheet (.cue)" NOT_READ EVE_WHAT_IS_READ},
        {true, "FCM: ", "an edit decision list (.edl)" NOT_READ EVE_WHAT_IS_READ},
    };
    for (size_t i = 0; i < EVE_COUNT(kinds); i++) {
        eve_span start = eve_span_trim(text);
        if (kinds[i].on_any_line ? eve_text_has_line(text, kinds[i].pattern)
                                 : eve_span_take_pattern(&start, kinds[i].pattern))
            return refuse(kinds[i].what, error);
    }
    /* Its first line would do for a region, but the words are on the next. */
    eve_lines lines = {.rest = text};
    if (eve_lines_next(&lines) && eve_span_take_pattern(&lines.line, "9:9:9.9,9:9:9.9") &&
        lines.line.length == 0)
        return refuse("SubViewer subtitles (.sbv)" TO_SUBRIP
                      ", or put the header 'start,end' above a table",
                      error);
    return EVE_OK;
}
