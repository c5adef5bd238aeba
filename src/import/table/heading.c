#include "import/table/heading.h"

#include "base/encoding.h"

enum {
    HEADING_BYTES = 256
};

static eve_span
narrowed(eve_span heading, char buffer[HEADING_BYTES])
{
    return (eve_span){buffer, eve_narrow_text(heading.at, heading.length, buffer, HEADING_BYTES)};
}

/* The bytes of the letter or digit that starts the text, or 0. Two-byte characters count as
 * letters, so that an accent does not cut a word in two. */
static size_t
letter_length(eve_span text)
{
    if (text.length == 0)
        return 0;
    unsigned char lead = (unsigned char)text.at[0];
    if (text.length > 1 && lead >= 0xC3 && lead <= 0xDF)
        return 2;
    return eve_is_letter(text.at[0]) || eve_is_digit(text.at[0]);
}

/* Take the next word, or else one byte that is not punctuation; empty at the end. */
static eve_span
take_token(eve_span *rest)
{
    while (rest->length > 0 && strchr(" \t_-.,:/#()[]", rest->at[0]))
        *rest = eve_span_after(*rest, 1);
    eve_span token = {rest->at, 0};
    for (size_t n; (n = letter_length(eve_span_after(*rest, token.length))) > 0;)
        token.length += n;
    if (token.length == 0 && rest->length > 0)
        token.length = 1;
    *rest = eve_span_after(*rest, token.length);
    return token;
}

static bool
is_among(eve_span token, const char *words)
{
    eve_span rest = eve_span_of(words);
    while (rest.length > 0) {
        char word[16];
        eve_span_copy(eve_span_word(&rest), word, sizeof word);
        if (eve_span_is(token, word))
            return true;
    }
    return false;
}

static bool
mentions(eve_span heading, const char *words)
{
    for (eve_span token; (token = take_token(&heading)).length > 0;)
        if (is_among(token, words))
            return true;
    return false;
}

static eve_column_role
token_role(eve_span token, eve_curve_kind kind)
{
    if (is_among(token, "time times t timestamp position start begin onset from tmin "
                        "s sec secs second seconds ms msec milliseconds m min minutes mm ss"))
        return EVE_COLUMN_TIME;
    if (is_among(token, "end stop to until offset tmax"))
        return EVE_COLUMN_END;
    if (is_among(token, "duration dur length"))
        return EVE_COLUMN_DURATION;
    if (is_among(token, "label text style name title annotation"))
        return EVE_COLUMN_LABEL;
    const char *values = kind == EVE_CURVE_F0 ? "value f0 pitch frequency freq hz"
                                              : "value amount growl degree strength percent pct %";
    return is_among(token, values) ? EVE_COLUMN_VALUE : EVE_N_COLUMN_ROLES;
}

eve_column_role
eve_heading_role(eve_span heading, eve_curve_kind kind)
{
    char buffer[HEADING_BYTES];
    heading = narrowed(heading, buffer);
    /* Any other role outranks time: "end time", "duration (s)". */
    eve_column_role role = EVE_N_COLUMN_ROLES;
    for (eve_span token; (token = take_token(&heading)).length > 0;) {
        if (eve_span_is(token, "in"))
            continue;
        eve_column_role named = token_role(token, kind);
        if (named == EVE_N_COLUMN_ROLES)
            return named;
        if (role == EVE_N_COLUMN_ROLES || named > role)
            role = named;
    }
    return role;
}

/* A number among the words makes them a title, such as "Chorus at 50%". */
static bool
has_number(eve_span heading)
{
    for (eve_span token; (token = take_token(&heading)).length > 0;)
        if (eve_is_digit(token.at[0]))
            return true;
    return false;
}

bool
eve_heading_names_hz(eve_span heading)
{
    return mentions(heading, "hz hertz f0 frequency freq");
}

/* "note" or "pitch (note number)", but not a title such as "the high notes". */
static bool
names_notes(eve_span heading)
{
    static const char NOTES[] = "note notes notenum notenumber midinote nn key tone nota";
    eve_span rest = heading;
    for (eve_span token; (token = take_token(&rest)).length > 0;)
        if (!is_among(token, NOTES) && !is_among(token, "pitch value number num no nr in as"))
            return eve_span_starts(heading, "\u30CE\u30FC\u30C8"); /* "note" in katakana */
    return mentions(heading, NOTES);
}

double
eve_heading_scale(eve_span heading, eve_column_role role)
{
    char buffer[HEADING_BYTES];
    heading = narrowed(heading, buffer);
    if (has_number(heading))
        return 1;
    if (role == EVE_COLUMN_VALUE) {
        if (names_notes(heading) ||
            mentions(heading, "midi cent cents semitone semitones st khz mel db"))
            return 0;
        return mentions(heading, "% percent pct") ? 100 : 1;
    }
    if (mentions(heading, "s sec secs second seconds ss"))
        return 1;
    if (mentions(heading, "ms msec milliseconds"))
        return 1000;
    if (mentions(heading, "min minutes"))
        return 1.0 / 60;
    return mentions(heading, "frame frames samples tick ticks beat beats bar bars measures") ? 0
                                                                                             : 1;
}
