#include "import/text/quantity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/encoding.h"
#include "base/error.h"
#include "curve/limits.h"

enum {
    MAX_DIGITS = 64,
    MAX_EXPONENT_DIGITS = 4,
    QUANTITY_BYTES = 2 * MAX_DIGITS,
};

/* Trimmed, and with full-width forms as ASCII; empty if it is too long for a quantity. */
static eve_span
narrowed(eve_span text, char buffer[QUANTITY_BYTES])
{
    text = eve_span_trim(text);
    size_t length = eve_narrow_text(text.at, text.length, buffer, QUANTITY_BYTES);
    return (eve_span){buffer, length < QUANTITY_BYTES ? length : 0};
}

static bool
take_minus(eve_span *text)
{
    if (eve_span_take_prefix(text, "-") || eve_span_take_prefix(text, "\u2212"))
        return true;
    eve_span_take_prefix(text, "+");
    return false;
}

static bool
take_exponent(eve_span *text, int *exponent)
{
    *exponent = 0;
    if (!eve_span_take_prefix(text, "e"))
        return true;
    int sign = take_minus(text) ? -1 : 1;
    eve_span digits = eve_span_take_digits(text);
    if (digits.length == 0 || digits.length > MAX_EXPONENT_DIGITS)
        return false;
    for (size_t i = 0; i < digits.length; i++)
        *exponent = 10 * *exponent + sign * (digits.at[i] - '0');
    return true;
}

bool
eve_parse_number(eve_span text, double *value)
{
    char buffer[QUANTITY_BYTES];
    text = narrowed(text, buffer);
    bool negative = take_minus(&text);
    eve_span whole = eve_span_take_digits(&text), fraction = {"", 0};
    /* "5." is a number, but "5," is the start of a list. */
    if (eve_span_take_prefix(&text, ".") || (text.length > 1 && eve_span_take_prefix(&text, ",")))
        fraction = eve_span_take_digits(&text);
    size_t n_digits = whole.length + fraction.length;
    int exponent;
    if (n_digits == 0 || n_digits > MAX_DIGITS || !take_exponent(&text, &exponent) || text.length)
        return false;

    /* Written without a decimal mark, the number means the same to strtod in every locale. */
    char plain[MAX_DIGITS + 16];
    memcpy(plain, whole.at, whole.length);
    memcpy(plain + whole.length, fraction.at, fraction.length);
    snprintf(plain + n_digits, sizeof plain - n_digits, "e%d", exponent - (int)fraction.length);
    double magnitude = strtod(plain, NULL);
    if (!isfinite(magnitude))
        return false;
    *value = negative && magnitude > 0 ? -magnitude : magnitude;
    return true;
}

bool
eve_parse_with_unit(eve_span text, const char *unit, double *value)
{
    char buffer[QUANTITY_BYTES];
    text = narrowed(text, buffer);
    return eve_span_take_suffix(&text, unit) && eve_parse_number(text, value);
}

/* Minutes and seconds after a colon have two digits, which is what tells 1:02 from 1:2. */
static bool
parse_clock(eve_span text, double *time_s)
{
    double sign = take_minus(&text) ? -1 : 1, total;
    if (!eve_parse_number(eve_span_take_digits(&text), &total))
        return false;
    for (int field = 0; field < 2 && eve_span_take_prefix(&text, ":"); field++) {
        eve_span number = eve_span_take_digits(&text);
        if (number.length != 2)
            return false;
        if (eve_span_take_prefix(&text, ".") || eve_span_take_prefix(&text, ",")) {
            number.length += 1 + eve_span_take_digits(&text).length;
            if (text.length > 0)
                return false;
        }
        double part;
        if (!eve_parse_number(number, &part) || part >= 60)
            return false;
        total = 60 * total + part;
    }
    if (text.length > 0)
        return false;
    *time_s = sign * total;
    return true;
}

bool
eve_parse_time(eve_span text, double per_second, double *time_s)
{
    char buffer[QUANTITY_BYTES];
    text = narrowed(text, buffer);
    if (eve_span_has(text, ':'))
        return parse_clock(text, time_s);
    if (eve_span_take_suffix(&text, "ms"))
        per_second = 1000;
    else if (eve_span_take_suffix(&text, "s") || eve_span_take_suffix(&text, "sec"))
        per_second = 1;
    if (!eve_parse_number(text, time_s))
        return false;
    *time_s /= per_second;
    return true;
}

eve_status
eve_time_parse(const char *text, double *time_s, eve_error *error)
{
    eve_span span = eve_span_of(text);
    double parsed_s;
    if (!eve_parse_time(span, 1, &parsed_s))
        return eve_fail(error, EVE_ERR_ARG,
                        "'%.*s' is not a time; write seconds (62.5) or m:ss (1:02.5)",
                        EVE_SHOW(span));
    if (fabs(parsed_s) > EVE_MAX_TIME_S)
        return eve_fail(error, EVE_ERR_ARG, "the time '%.*s' is past the limit of %d seconds",
                        EVE_SHOW(span), EVE_MAX_TIME_S);
    *time_s = parsed_s;
    return EVE_OK;
}

/* A percentage, or a number from 0 to 1. Other numbers are words, as in "verse 2". */
static bool
parse_amount(eve_span text, double *amount)
{
    char buffer[QUANTITY_BYTES];
    text = narrowed(text, buffer);
    if (eve_span_take_prefix(&text, "(") != eve_span_take_suffix(&text, ")"))
        return false;
    double number;
    if (eve_parse_with_unit(text, "%", &number))
        number /= 100;
    else if (!eve_parse_number(text, &number) || number < 0 || number > 1)
        return false;
    *amount = number;
    return true;
}

/* Without the punctuation that set it off from an amount. */
static eve_span
trim_style(eve_span style)
{
    style = eve_span_trim(style);
    if (style.length > 0 && strchr(",;:=@", style.at[style.length - 1]))
        style.length--;
    else if (style.length > 0 && strchr(",;:", style.at[0]))
        style = eve_span_after(style, 1);
    return eve_span_trim(style);
}

/* Whether a word may begin at this byte. The comma of "0,5" and the colon of "1:00" do not end
 * one. */
static bool
is_boundary(eve_span text, size_t i)
{
    char before = text.at[i - 1];
    if (before == ',')
        return i < 2 || !eve_is_digit(text.at[i - 2]);
    if (before == ':')
        return i < 2 || !eve_is_digit(text.at[i - 2]) || !eve_is_digit(text.at[i]);
    return strchr(" \t;=@", before) || eve_span_starts(eve_span_after(text, i), "\u00A0") ||
           eve_span_starts(eve_span_after(text, i), "\u3000") ||
           eve_span_starts(eve_span_after(text, i), "\uFF08");
}

/* The amount is the whole label, or else its last word, or else its first. */
static eve_span
split_label(eve_span text, double *amount)
{
    if (parse_amount(text, amount))
        return (eve_span){text.at, 0};
    size_t reach = text.length < MAX_DIGITS ? text.length : MAX_DIGITS;
    for (size_t i = text.length - reach + 1; i < text.length; i++)
        if (is_boundary(text, i) && parse_amount(eve_span_after(text, i), amount))
            return trim_style((eve_span){text.at, i});
    for (size_t i = reach; i-- > 1;)
        if (is_boundary(text, i) && parse_amount(trim_style((eve_span){text.at, i}), amount))
            return trim_style(eve_span_after(text, i));
    return text;
}

eve_status
eve_parse_label(eve_span text, double *amount, eve_span *style, eve_error *error)
{
    text = eve_span_trim(text);
    *amount = 1;
    *style = split_label(text, amount);
    if (*amount < 0 || *amount > 1)
        return eve_fail(error, EVE_ERR_ARG, "the amount in '%.*s' is not from 0%% to 100%%",
                        EVE_SHOW(text));
    return EVE_OK;
}
