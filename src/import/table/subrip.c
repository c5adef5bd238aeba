/* SubRip subtitles. A cue is a counter, a line of two times, lines of words and a blank line.
 * Edited files lose and gain counters and blank lines, so the lines of times are what divides the
 * cues. */
#include "base/encoding.h"
#include "base/error.h"
#include "import/table/labels.h"
#include "import/table/table.h"
#include "import/text/quantity.h"
#include "import/text/text.h"

enum {
    TIMES_BYTES = 128,
    WORDS_BYTES = 4096,
};

/* A line as ASCII, and what stands on either side of its arrow, if it has one. */
typedef struct {
    char buffer[TIMES_BYTES];
    eve_span whole, start, end;
} times_line;

typedef struct {
    eve_list labels;
    bool has_counters; /* the first cue has one */
    eve_error *error;
    /* Of the cue being read: */
    size_t line; /* where its times are; 0 before the first cue */
    eve_region region;
    char words[WORDS_BYTES];
    size_t n_bytes;
} subrip_reader;

/* A word processor turns the hyphens of "-->" into a dash. */
static void
split_at_arrow(eve_span line, times_line *t)
{
    line = eve_span_trim(line);
    t->whole = (eve_span){t->buffer, eve_narrow_text(line.at, line.length, t->buffer, TIMES_BYTES)};
    eve_span after = t->whole, before = eve_span_cut(&after, '>');
    bool has_arrow = false;
    while (eve_span_take_suffix(&before, "-") || eve_span_take_suffix(&before, "\u2013") ||
           eve_span_take_suffix(&before, "\u2014"))
        has_arrow = eve_span_has(t->whole, '>');
    t->start = has_arrow ? eve_span_trim(before) : eve_span_of("");
    t->end = has_arrow ? eve_span_trim(after) : eve_span_of("");
}

static bool
starts_like(eve_span text, const char *pattern)
{
    return eve_span_take_pattern(&text, pattern);
}

bool
eve_is_subrip(eve_span text)
{
    for (eve_lines lines = {.rest = eve_text_head(text)}; eve_lines_next(&lines);) {
        times_line t;
        split_at_arrow(lines.line, &t);
        if (starts_like(t.start, "9:9") && eve_span_is_made_of(t.start, "0123456789:,.") &&
            starts_like(t.end, "9:9"))
            return true;
    }
    return false;
}

/* Mistyped times must be reported, not taken for the words of the cue above. */
static bool
is_meant_as_times(eve_span line)
{
    times_line t;
    split_at_arrow(line, &t);
    return starts_like(t.start, "9:9") || starts_like(t.end, "9:9") ||
           starts_like(t.whole, "9:9:9,9") || starts_like(t.whole, "9:9:9.9");
}

static bool
is_counter(eve_span line)
{
    times_line t;
    split_at_arrow(line, &t);
    return t.whole.length > 0 && eve_span_is_made_of(t.whole, "0123456789");
}

static eve_status
read_time(eve_span text, double *time_s, eve_error *error)
{
    if (!eve_span_has(text, ':') || !eve_parse_time(text, 1, time_s))
        return eve_fail(error, EVE_ERR_FORMAT, "'%.*s' is not a cue's time; write 00:01:02,500",
                        EVE_SHOW(text));
    if (*time_s < 0 || *time_s > EVE_MAX_TIME_S)
        return eve_fail(error, EVE_ERR_LIMIT, "the time '%.*s' is not within 0 to %d seconds",
                        EVE_SHOW(text), EVE_MAX_TIME_S);
    return EVE_OK;
}

/* A place on the screen may follow the times. */
static eve_status
read_times(eve_span line, eve_region *region, eve_error *error)
{
    times_line t;
    split_at_arrow(line, &t);
    eve_span end = eve_span_word(&t.end), place = eve_span_trim(t.end);
    if (end.length == 0 || (place.length > 0 && !eve_is_letter(place.at[0])))
        return eve_fail(error, EVE_ERR_FORMAT,
                        "'%.*s' is not a cue's times; write 00:01:02,500 --> 00:01:04,000",
                        EVE_SHOW(t.whole));
    eve_status status = read_time(t.start, &region->start_s, error);
    if (!status)
        status = read_time(end, &region->end_s, error);
    if (!status && region->end_s < region->start_s)
        return eve_fail(error, EVE_ERR_FORMAT, "the cue ends before it starts; correct its times");
    return status;
}

/* Take formatting such as <i>, </font> or {\an8} from the start. */
static bool
take_tag(eve_span *text)
{
    bool is_html = text->length > 1 && text->at[0] == '<' &&
                   (text->at[1] == '/' || eve_is_letter(text->at[1]));
    char closing = is_html ? '>' : '}';
    if ((!is_html && !eve_span_starts(*text, "{\\")) || !eve_span_has(*text, closing))
        return false;
    eve_span_cut(text, closing);
    return true;
}

static eve_status
add_words(subrip_reader *r, eve_span line)
{
    line = eve_span_trim(line);
    if (r->n_bytes + line.length + 1 > WORDS_BYTES)
        return eve_fail(r->error, EVE_ERR_LIMIT, "the cue has more than %d bytes of words",
                        WORDS_BYTES);
    while (line.length > 0) {
        if (take_tag(&line))
            continue;
        r->words[r->n_bytes++] = line.at[0];
        line = eve_span_after(line, 1);
    }
    r->words[r->n_bytes++] = ' ';
    return EVE_OK;
}

static eve_status
end_cue(subrip_reader *r)
{
    eve_span words = {r->words, r->n_bytes}, style;
    r->n_bytes = 0;
    if (r->region.end_s == r->region.start_s)
        return EVE_OK;
    if (eve_parse_label(words, &r->region.amount, &style, r->error))
        return eve_at_line(EVE_ERR_FORMAT, r->line, r->error);
    return eve_labels_add(&r->labels, r->region, style, r->error);
}

/* A whole number is the next cue's counter, or else these words' amount, as "1" may be. */
static eve_status
read_words(subrip_reader *r, eve_lines at, bool follows_blank)
{
    if (is_counter(at.line)) {
        eve_lines next = at;
        bool precedes_times = eve_lines_next(&next) && is_meant_as_times(next.line);
        r->has_counters |= precedes_times && r->line == 0;
        if (precedes_times && (r->has_counters || (follows_blank && next.number == at.number + 1)))
            return EVE_OK;
        if (follows_blank && r->n_bytes > 0)
            return eve_fail(r->error, EVE_ERR_FORMAT,
                            "this cue has no times; write 00:01:02,500 --> 00:01:04,000 below it");
    }
    return r->line ? add_words(r, at.line) : EVE_OK;
}

eve_status
eve_read_subrip(eve_span text, eve_curve **out, eve_error *error)
{
    subrip_reader r = {.labels = EVE_LABEL_LIST, .error = error};
    eve_status status = EVE_OK;
    eve_lines lines = {.rest = text};
    for (size_t last = 0; !status && eve_lines_next(&lines); last = lines.number) {
        if (!is_meant_as_times(lines.line)) {
            status = read_words(&r, lines, lines.number > last + 1);
            status = eve_at_line(status, lines.number, error);
        } else if (!(status = end_cue(&r))) {
            r.line = lines.number;
            status = eve_at_line(read_times(lines.line, &r.region, error), r.line, error);
        }
    }
    return eve_labels_finish(&r.labels, status ? status : end_cue(&r), out, error);
}
