/* Telling a curve file's format from its content. */
#include "config.h"

#include <stdlib.h>

#include "base/encoding.h"
#include "base/error.h"
#include "dsp/maths.h"
#include "import/formats.h"
#include "import/pitch/readers.h"
#include "import/song/readers.h"
#include "import/table/table.h"
#include "import/text/text.h"

typedef eve_status plain_reader(eve_span, eve_curve **, eve_error *);
typedef eve_status song_reader(eve_span, const char *, eve_curve **, eve_error *);

typedef struct {
    eve_curve_wish wish;
    eve_curve **out;
    eve_error *error;
} request;

static eve_status
refuse(const char *what, const request *r)
{
    return eve_fail(r->error, EVE_ERR_FORMAT, "it is %s", what);
}

static eve_status
refuse_track(const request *r)
{
    return eve_fail(r->error, EVE_ERR_ARG,
                    "only a song or MIDI file has tracks; leave the track out");
}

static eve_status
refuse_as_pitch(const char *what, const request *r)
{
    return eve_fail(r->error, EVE_ERR_FORMAT,
                    "it is %s, from which only the growl is read; " EVE_WHAT_IS_READ, what);
}

static eve_status
read_pitch(plain_reader *reader, eve_span content, const request *r)
{
    if (r->wish.kind != EVE_CURVE_F0)
        return refuse("a pitch track, not a curve of amounts; give it as the pitch (--f0)", r);
    return r->wish.track ? refuse_track(r) : reader(content, r->out, r->error);
}

static eve_status
read_song(song_reader *reader, eve_span text, const request *r)
{
    if (r->wish.kind != EVE_CURVE_AMOUNT)
        return refuse_as_pitch("a song", r);
    return reader(text, r->wish.track, r->out, r->error);
}

static eve_status
read_midi(eve_span bytes, const request *r)
{
    if (r->wish.kind != EVE_CURVE_AMOUNT)
        return refuse_as_pitch("a MIDI file", r);
    int controller = r->wish.has_controller ? r->wish.controller : EVE_WHEEL_OR_NOTES;
    return eve_read_midi(bytes, r->wish.track, controller, r->out, r->error);
}

static eve_status
read_subrip(eve_span text, const request *r)
{
    if (r->wish.kind != EVE_CURVE_AMOUNT)
        return refuse_as_pitch("SubRip subtitles", r);
    return r->wish.track ? refuse_track(r) : eve_read_subrip(text, r->out, r->error);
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
                      r);
    return refuse("a Praat file, but not a PitchTier; for a Pitch, use Down to PitchTier", r);
}

static eve_status
read_text(eve_span text, const request *r)
{
    eve_span start = eve_span_trim(text);
    if (start.length == 0)
        return refuse("empty; " EVE_WHAT_IS_READ, r);
    if (eve_span_starts(start, "File type = \"oo") || eve_span_starts(start, "\"ooTextFile"))
        return read_praat(text, r);
    if (eve_text_has_line(text, "[#SETTING]") || eve_text_has_line(text, "[#VERSION]") ||
        eve_text_has_line(text, "[#0000]"))
        return read_song(eve_read_ust, text, r);
    if (eve_text_has_line(text, "ustx_version:") || eve_text_has_line(text, "voice_parts:") ||
        eve_text_has_line(text, "expressions:"))
        return read_ustx(text, r);
    if (eve_span_starts(start, "<") && eve_span_contains(eve_text_head(text), "<vsq"))
        return read_vsqx(text, r);
    eve_status status = eve_refuse_foreign_text(text, r->error);
    if (status)
        return status;
    if (eve_is_subrip(text))
        return read_subrip(text, r);
    return r->wish.track ? refuse_track(r) : eve_read_table(text, r->wish.kind, r->out, r->error);
}

eve_status
eve_read_any(eve_span bytes, eve_curve_wish wish, eve_curve **out, eve_error *error)
{
    *out = NULL;
    const request r = {wish, out, error};
    if (eve_is_midi(bytes))
        return read_midi(bytes, &r);
    if (wish.has_controller)
        return eve_fail(error, EVE_ERR_ARG,
                        "only a MIDI file has controllers; leave the controller out");
    if (eve_span_begins(bytes, EVE_FRQ))
        return read_pitch(eve_read_frq, bytes, &r);
    if (eve_span_begins(bytes, EVE_BINARY_PITCHTIER))
        return read_pitch(eve_read_binary_pitchtier, bytes, &r);
    char *text = NULL;
    eve_status status = eve_refuse_foreign(bytes, error);
    if (!status)
        status = eve_decode_text(bytes.at, bytes.length, &text, error);
    if (!status)
        status = read_text(eve_span_of(text), &r);
    free(text);
    return status;
}
