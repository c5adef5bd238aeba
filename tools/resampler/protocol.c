#include "config.h"

#include "resampler/protocol.h"

#include "base/encoding.h"
#include "cli/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define FULL_AMOUNT 100
#define MAX_FLAG_BYTES 64
#define FULL_WIDTH_BYTES 3
#define BEND_STEP_BEATS (5.0 / 480) /* 5 ticks */

/* Read a number with an optional sign and fraction, and give its length; 0 if there is none.
 * Not strtod, which would take the next flag in "50e5" for an exponent. */
static size_t
flag_value(const char *text, double *value)
{
    size_t length = text[0] == '+' || text[0] == '-';
    size_t n_digits = strspn(text + length, DIGITS);
    if (n_digits == 0)
        return 0;
    *value = (double)strtol(text, NULL, 10);
    length += n_digits;
    if (text[length] == '.')
        for (double place = 0.1; text[++length] >= '0' && text[length] <= '9'; place /= 10)
            *value += (text[0] == '-' ? -place : place) * (text[length] - '0');
    return length;
}

/* Read Es[NAME] from the start of the text, and give its length; 0 if it is not there. It counts
 * if *number is still NaN, and then makes that 0. */
static size_t
named_style(const char *text, double *number, own_flags *flags)
{
    const char *end = strncmp(text, "Es[", strlen("Es[")) == 0 ? strchr(text, ']') : NULL;
    if (!end)
        return 0;
    const char *name = text + strlen("Es[");
    if (isnan(*number)) {
        snprintf(flags->style_name, sizeof flags->style_name, "%.*s", (int)(end - name), name);
        *number = 0;
    }
    return (size_t)(end + 1 - text);
}

/* Read Eg or Es and a number from the start of the text, and give their length; 0 if they are not
 * there. *number is set if it is still NaN. */
static size_t
numbered_flag(const char *text, const char *name, double *number)
{
    char narrow[MAX_FLAG_BYTES + 1];
    narrow[eve_narrow_text(text, strnlen(text, sizeof narrow * FULL_WIDTH_BYTES), narrow,
                           MAX_FLAG_BYTES)] = '\0';
    double value;
    size_t n_characters = strncmp(narrow, name, 2) == 0 ? flag_value(narrow + 2, &value) : 0;
    if (n_characters == 0)
        return 0;
    if (isnan(*number))
        *number = value;
    size_t length = 0;
    for (size_t i = 0; i < 2 + n_characters; i++)
        length += text[length] == narrow[i] ? 1 : FULL_WIDTH_BYTES;
    return length;
}

/* Flags run together and some take no number, so ours are found by name wherever they stand. */
own_flags
flags_extract(char *text)
{
    own_flags flags = {0};
    double amount = NAN, style = NAN;
    char *kept = text;
    while (*text) {
        size_t length = numbered_flag(text, "Eg", &amount) + numbered_flag(text, "Es", &style) +
                        named_style(text, &style, &flags);
        if (length == 0)
            *kept++ = *text++;
        text += length;
    }
    *kept = '\0';
    flags.has_amount = !isnan(amount);
    flags.amount = fmin(fmax(amount, 0), FULL_AMOUNT) / FULL_AMOUNT;
    flags.style = (int)fmin(fmax(style, 0), INT16_MAX);
    return flags;
}

bool
note_parse(const char *text, int *number)
{
    static const char scale[] = "C D EF G A B";
    const char *letter = *text >= 'A' ? strchr(scale, *text) : NULL;
    if (!letter)
        return false;
    bool sharp = text[1] == '#';
    double octave;
    if (!text_to_number(text + 1 + sharp, &octave) || octave != floor(octave) || octave < -1 ||
        octave > 9)
        return false;
    *number = 12 * ((int)octave + 1) + (int)(letter - scale) + sharp;
    return true;
}

bool
tempo_parse_step(const char *text, double *step_s)
{
    double beats_per_minute;
    if (*text != '!' || !text_to_number(text + 1, &beats_per_minute) || beats_per_minute < 1)
        return false;
    *step_s = BEND_STEP_BEATS * 60 / beats_per_minute;
    return true;
}

/* -1 if the character stands for no six bits. */
static int
six_bits(char character)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz" DIGITS "+/";
    const char *at = character ? strchr(alphabet, character) : NULL;
    return at ? (int)(at - alphabet) : -1;
}

/* Count the values, and store them too if cents is not NULL. "#n#" repeats the last n times. */
static bool
decode_bend(const char *text, short *cents, size_t *n_values)
{
    size_t count = 0;
    for (int value = 0; *text;) {
        size_t copies = 1;
        if (*text == '#') {
            size_t n_digits = strspn(text + 1, DIGITS);
            if (count == 0 || n_digits == 0 || text[1 + n_digits] != '#')
                return false;
            copies = strtoul(text + 1, NULL, 10);
            text += n_digits + 2;
        } else {
            int high = six_bits(text[0]), low = six_bits(text[1]);
            if (high < 0 || low < 0)
                return false;
            value = 64 * high + low - (high >= 32 ? 4096 : 0);
            text += 2;
        }
        if (copies > BEND_MAX_VALUES - count)
            return false;
        for (size_t i = 0; cents && i < copies; i++)
            cents[count + i] = (short)value;
        count += copies;
    }
    *n_values = count;
    return true;
}

bool
bend_parse(const char *text, short **cents, size_t *n_values)
{
    *cents = decode_bend(text, NULL, n_values) ? calloc(*n_values + 1, sizeof **cents) : NULL;
    return *cents && decode_bend(text, *cents, n_values);
}
