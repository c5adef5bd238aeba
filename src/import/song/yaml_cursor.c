#include "import/song/yaml_cursor.h"

#include "base/error.h"
#include "curve/limits.h"
#include "import/song/song.h"
#include "import/text/text.h"

void
eve_yaml_check(eve_yaml *y, eve_status status)
{
    if (!y->status)
        y->status = eve_at_line(status, y->event.start_mark.line + 1, y->error);
}

static void
expected(eve_yaml *y, const char *what)
{
    if (y->status)
        return;
    const char *fault = y->event.type == YAML_ALIAS_EVENT ? ", and aliases are not followed" : "";
    eve_yaml_check(y, eve_fail(y->error, EVE_ERR_FORMAT,
                               "%s should stand here%s; save the song again from OpenUtau", what,
                               fault));
}

static eve_status
syntax_failure(const eve_yaml *y)
{
    const yaml_parser_t *parser = &y->parser;
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem)
        return eve_fail_nomem(y->error);
    eve_status status =
        eve_fail(y->error, EVE_ERR_FORMAT,
                 "the YAML is damaged (%s); save the song again from OpenUtau", parser->problem);
    /* The part of libyaml that refuses control characters does not count lines. */
    if (parser->error == YAML_READER_ERROR)
        return status;
    return eve_at_line(status, parser->problem_mark.line + 1, y->error);
}

static void
advance(eve_yaml *y)
{
    if (y->status)
        return;
    yaml_event_delete(&y->event);
    if (!yaml_parser_parse(&y->parser, &y->event)) {
        y->status = syntax_failure(y);
        return;
    }
    yaml_event_type_t type = y->event.type;
    y->depth += type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
    y->depth -= type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT;
    if (type == YAML_STREAM_END_EVENT || type == YAML_NO_EVENT)
        expected(y, "a song");
    else if (y->depth > EVE_MAX_NESTING)
        eve_yaml_check(y, eve_fail(y->error, EVE_ERR_LIMIT,
                                   "the YAML is nested more than %d deep; save the song again from "
                                   "OpenUtau",
                                   EVE_MAX_NESTING));
}

/* libyaml compares every %TAG directive with all the others before it reports anything. */
static bool
has_many_directives(eve_span text)
{
    size_t count = 0;
    while (text.length > 0) {
        eve_span_cut(&text, '%');
        count += eve_span_starts(text, "TAG");
    }
    return count > EVE_MAX_NESTING;
}

void
eve_yaml_open(eve_yaml *y, eve_span text, eve_error *error)
{
    *y = (eve_yaml){.error = error};
    if (has_many_directives(text)) {
        y->status = eve_fail(error, EVE_ERR_LIMIT,
                             "it has more than %d %%TAG directives; remove them", EVE_MAX_NESTING);
        return;
    }
    if (!yaml_parser_initialize(&y->parser)) {
        y->status = eve_fail_nomem(error);
        return;
    }
    yaml_parser_set_input_string(&y->parser, (const unsigned char *)text.at, text.length);
    advance(y); /* the start of the stream */
    advance(y); /* the start of the document */
    advance(y);
}

eve_status
eve_yaml_close(eve_yaml *y)
{
    yaml_event_delete(&y->event);
    yaml_parser_delete(&y->parser);
    return y->status;
}

static eve_span
scalar(const eve_yaml *y)
{
    return (eve_span){(const char *)y->event.data.scalar.value, y->event.data.scalar.length};
}

bool
eve_yaml_is_null(const eve_yaml *y)
{
    return y->event.type == YAML_SCALAR_EVENT &&
           (scalar(y).length == 0 || eve_span_is(scalar(y), "~") || eve_span_is(scalar(y), "null"));
}

static eve_yaml_loop
begin(eve_yaml *y, yaml_event_type_t type, const char *what)
{
    if (y->event.type == type)
        return (eve_yaml_loop){.depth = y->depth, .is_map = type == YAML_MAPPING_START_EVENT};
    if (!eve_yaml_is_null(y))
        expected(y, what);
    return (eve_yaml_loop){0};
}

eve_yaml_loop
eve_yaml_map(eve_yaml *y)
{
    return begin(y, YAML_MAPPING_START_EVENT, "keys and values");
}

eve_yaml_loop
eve_yaml_list(eve_yaml *y)
{
    return begin(y, YAML_SEQUENCE_START_EVENT, "a list");
}

bool
eve_yaml_next(eve_yaml *y, eve_yaml_loop *loop)
{
    if (loop->depth == 0)
        return false;
    while (!y->status && y->depth > loop->depth)
        advance(y);
    advance(y);
    if (y->status || y->depth < loop->depth)
        return false;
    if (loop->is_map) {
        eve_span_copy(eve_yaml_text(y), loop->key, sizeof loop->key);
        advance(y);
    }
    return !y->status;
}

eve_span
eve_yaml_text(eve_yaml *y)
{
    if (y->event.type == YAML_SCALAR_EVENT)
        return scalar(y);
    expected(y, "a single value");
    return eve_span_of("");
}

double
eve_yaml_number(eve_yaml *y)
{
    eve_span text = eve_yaml_text(y);
    double number = 0;
    if (!y->status)
        eve_yaml_check(y, eve_parse_ticks(text, &number, y->error));
    return y->status ? 0 : number;
}
