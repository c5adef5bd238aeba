/* A region as it is typed on a command line. The colon both divides the two times and occurs
 * inside m:ss, so a spelling that could be read two ways is refused. */
#include "base/encoding.h"
#include "base/error.h"
#include "curve/limits.h"
#include "import/text/quantity.h"

enum {
    TIMES_BYTES = 256
};

/* Read the times on either side of the divider, which starts at byte `at`. */
static bool
split_at(eve_span text, size_t at, size_t divider_bytes, eve_region *region)
{
    double start_s, end_s;
    if (!eve_parse_time((eve_span){text.at, at}, 1, &start_s) ||
        !eve_parse_time(eve_span_after(text, at + divider_bytes), 1, &end_s))
        return false;
    region->start_s = start_s;
    region->end_s = end_s;
    return true;
}

static bool
split_at_dash(eve_span text, eve_region *region)
{
    static const char EN_DASH[] = "\u2013";
    for (size_t i = 1; i < text.length; i++) {
        if (text.at[i] == '-' && split_at(text, i, 1, region))
            return true;
        if (eve_span_starts(eve_span_after(text, i), EN_DASH) &&
            split_at(text, i, strlen(EN_DASH), region))
            return true;
    }
    return false;
}

/* How many ways there are to read the text. An odd number of colons divides at the middle one. */
static size_t
split_at_colon(eve_span text, eve_region *region)
{
    size_t n_colons = 0, n_readings = 0;
    for (size_t i = 0; i < text.length; i++)
        n_colons += text.at[i] == ':';
    for (size_t i = 0, colon = 0; i < text.length; i++) {
        if (text.at[i] != ':')
            continue;
        if (n_colons % 2 == 0 || colon == n_colons / 2)
            n_readings += split_at(text, i, 1, region);
        colon++;
    }
    /* Nobody writes two seconds as 02: 1:02 is one time, not a region. */
    eve_span end = text;
    eve_span_cut(&end, ':');
    if (n_colons == 1 && n_readings == 1 && end.length > 1 && end.at[0] == '0' &&
        eve_is_digit(end.at[1]))
        n_readings++;
    return n_readings;
}

static eve_status
parse_times(eve_span text, eve_region *region, eve_error *error)
{
    size_t n_readings = split_at_dash(text, region) ? 1 : split_at_colon(text, region);
    if (n_readings == 0)
        return eve_fail(error, EVE_ERR_ARG,
                        "'%.*s' is not a region; write START-END in seconds or m:ss, "
                        "such as 62-70.5 or 1:02-1:10.5",
                        EVE_SHOW(text));
    if (n_readings > 1)
        return eve_fail(error, EVE_ERR_ARG,
                        "'%.*s' can be read in more than one way; put a dash between the start "
                        "and the end, as in 1:02-1:10",
                        EVE_SHOW(text));
    if (region->end_s <= region->start_s)
        return eve_fail(error, EVE_ERR_ARG,
                        "the region '%.*s' does not end after it starts; write START-END, "
                        "as in 1:02-1:10",
                        EVE_SHOW(text));
    if (region->start_s < 0 || region->end_s > EVE_MAX_TIME_S)
        return eve_fail(error, EVE_ERR_ARG, "the region '%.*s' is not within 0 to %d seconds",
                        EVE_SHOW(text), EVE_MAX_TIME_S);
    return EVE_OK;
}

/* Take what comes before the equals sign, of either width, and leave what follows it. */
static eve_span
take_times(eve_span *text)
{
    eve_span times = {text->at, 0};
    while (text->length > 0 && !eve_span_take_prefix(text, "=") &&
           !eve_span_take_prefix(text, "\uFF1D")) {
        *text = eve_span_after(*text, 1);
        times.length++;
    }
    return eve_span_trim(times);
}

eve_status
eve_region_parse(char *text, eve_region *out, eve_error *error)
{
    eve_span label = eve_span_of(text), style;
    eve_span typed = take_times(&label);
    char buffer[TIMES_BYTES];
    eve_span times = {buffer, eve_narrow_text(typed.at, typed.length, buffer, sizeof buffer)};
    if (times.length == sizeof buffer)
        times = typed;
    eve_region region = {0};
    eve_status status = parse_times(times, &region, error);
    if (!status)
        status = eve_parse_label(label, &region.amount, &style, error);
    if (status)
        return status;
    if (style.length > 0) {
        text[(size_t)(style.at - text) + style.length] = '\0';
        region.style = style.at;
    }
    *out = region;
    return EVE_OK;
}
