#include "cli/json.h"

#include "base/encoding.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void
put_quoted(FILE *out, const char *text)
{
    fputc('"', out);
    while (*text) {
        unsigned char c = (unsigned char)*text;
        size_t length = eve_utf8_length(text);
        if (length == 0)
            fputs("\\ufffd", out);
        else if (c == '"' || c == '\\')
            fprintf(out, "\\%c", c);
        else if (c < ' ' || c == 0x7F)
            fprintf(out, "\\u%04x", c);
        else if (c == 0xC2 && (unsigned char)text[1] < 0xA0) /* C1, which terminals obey too */
            fprintf(out, "\\u%04x", (unsigned char)text[1]);
        else
            fwrite(text, 1, length, out);
        text += length > 0 ? length : 1;
    }
    fputc('"', out);
}

static void
new_line(const json_writer *json)
{
    fprintf(json->out, "\n%*s", 2 * json->depth, "");
}

static void
begin_value(json_writer *json, const char *key)
{
    if (json->depth > 0) {
        if (!json->empty)
            fputc(',', json->out);
        new_line(json);
    }
    if (key) {
        put_quoted(json->out, key);
        fputs(": ", json->out);
    }
    json->empty = false;
}

static void
open_bracket(json_writer *json, const char *key, char bracket)
{
    begin_value(json, key);
    fputc(bracket, json->out);
    json->depth++;
    json->empty = true;
}

static void
close_bracket(json_writer *json, char bracket)
{
    json->depth--;
    if (!json->empty)
        new_line(json);
    fputc(bracket, json->out);
    json->empty = false;
    if (json->depth == 0)
        fputc('\n', json->out);
}

json_writer
json_start(FILE *out)
{
    return (json_writer){.out = out, .empty = true};
}

void
json_open_object(json_writer *json, const char *key)
{
    open_bracket(json, key, '{');
}

void
json_close_object(json_writer *json)
{
    close_bracket(json, '}');
}

void
json_open_array(json_writer *json, const char *key)
{
    open_bracket(json, key, '[');
}

void
json_close_array(json_writer *json)
{
    close_bracket(json, ']');
}

void
json_string(json_writer *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (text)
        put_quoted(json->out, text);
    else
        fputs("null", json->out);
}

void
json_number(json_writer *json, const char *key, double value)
{
    if (!isfinite(value)) {
        json_null(json, key);
        return;
    }
    char text[48];
    snprintf(text, sizeof text, "%.9g", value);
    begin_value(json, key);
    /* Whatever else there is, of one byte or several, is the locale's decimal mark. */
    size_t n_before = strspn(text, "0123456789+-e");
    fwrite(text, 1, n_before, json->out);
    if (text[n_before])
        fprintf(json->out, ".%s", text + n_before + strcspn(text + n_before, "0123456789"));
}

void
json_integer(json_writer *json, const char *key, int64_t value)
{
    begin_value(json, key);
    fprintf(json->out, "%" PRId64, value);
}

void
json_bool(json_writer *json, const char *key, bool value)
{
    begin_value(json, key);
    fputs(value ? "true" : "false", json->out);
}

void
json_null(json_writer *json, const char *key)
{
    json_string(json, key, NULL);
}
