#include "config.h"

#include "resampler/settings.h"

#include "cli/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Projects store these numbers, so the order is fixed for good. */
static const char *const usual_styles[SETTINGS_MAX_STYLE + 1] = {
    NULL, "growl", "distortion", "rattle", "grunt", "scream", "fry", "throat",
};

/* Text pasted from a web page, or typed with a Japanese keyboard, has the last two. */
static char *
skip_blanks(char *text)
{
    static const char *const blanks[] = {" ", "\t", "\xC2\xA0", "\xE3\x80\x80"};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks;) {
        size_t length = strlen(blanks[i]);
        bool is_there = strncmp(text, blanks[i], length) == 0;
        text += is_there ? length : 0;
        i = is_there ? 0 : i + 1;
    }
    return text;
}

static bool
says_nothing(char *text)
{
    text = skip_blanks(text);
    return !*text || *text == '#';
}

/* What stands between a pair of quotes; else what comes before any comment, without blanks around
 * it. A # inside a word, as in "C#", starts no comment. */
static char *
trim(char *text)
{
    text = skip_blanks(text);
    char *end = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    if (end && says_nothing(end + 1)) {
        *end = '\0';
        return text + 1;
    }
    for (end = text; !says_nothing(end);)
        for (end = skip_blanks(end); *end && skip_blanks(end) == end;)
            end++;
    *end = '\0';
    return text;
}

static char **
find_field(settings *s, const char *key)
{
    static const char numbered[] = "style.";
    uint64_t number;
    if (strcasecmp(key, "resampler") == 0)
        return &s->resampler;
    if (strcasecmp(key, "db") == 0)
        return &s->db;
    if (strcasecmp(key, "model") == 0)
        return &s->model;
    if (strcasecmp(key, "style") == 0)
        return &s->styles[0];
    if (strncasecmp(key, numbered, strlen(numbered)) == 0 &&
        text_to_whole(key + strlen(numbered), &number) && number <= SETTINGS_MAX_STYLE)
        return &s->styles[number];
    return NULL;
}

/* An editor starts its resampler in any folder, so paths count from the settings file. A program's
 * bare name is left for the search of PATH. */
static char *
resolve(const settings *s, const char *path, bool is_program)
{
    const char *home = getenv("HOME");
    if (home && strncmp(path, "~/", 2) == 0)
        return text_format("%s%s", home, path + 1);
    if (path[0] == '/' || (is_program && !strchr(path, '/')))
        return strdup(path);
    return text_format("%.*s%s", (int)(path_name(s->path) - s->path), s->path, path);
}

static bool
parse_line(char *line, size_t number, settings *s, eve_error *error)
{
    if (says_nothing(line))
        return true;
    char *value = strchr(line, '=');
    if (!value)
        return error_fail(error, "%s, line %zu: write KEY = VALUE, or start a comment with #",
                          s->path, number);
    *value++ = '\0';
    const char *key = trim(line);
    char **field = find_field(s, key);
    if (!field)
        return error_fail(error,
                          "%s, line %zu: no setting '%s'; there are resampler, db, model, "
                          "style, and style.1 to style.%d",
                          s->path, number, key, SETTINGS_MAX_STYLE);
    if (*field)
        return error_fail(error, "%s, line %zu: %s is set twice; remove one", s->path, number, key);
    value = trim(value);
    if (!*value)
        return true;
    bool is_program = field == &s->resampler;
    *field = is_program || field == &s->db ? resolve(s, value, is_program) : strdup(value);
    return *field || error_nomem(error);
}

static bool
parse_utf8(char *text, size_t n_bytes, settings *s, eve_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (strlen(text) < n_bytes)
        return error_fail(error, "%s: is not plain text; save it as UTF-8", s->path);
    if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
        text += strlen(byte_order_mark);
    for (size_t number = 1; *text; number++) {
        char *line = text, *end = text + strcspn(text, "\r\n");
        text = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
        *end = '\0';
        if (!parse_line(line, number, s, error))
            return false;
    }
    return true;
}

/* What Windows calls "Unicode". Two bytes become three at most. */
static bool
parse_utf16(char *bytes, size_t n_bytes, settings *s, eve_error *error)
{
    size_t room = 2 * n_bytes;
    char *text = calloc(room + 1, 1), *end = text;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    bool has_converter = (intptr_t)converter != -1;
    bool ok = text && has_converter && iconv(converter, &bytes, &n_bytes, &end, &room) != (size_t)-1
                  ? parse_utf8(text, (size_t)(end - text), s, error)
                  : error_fail(error, "%s: cannot decode its UTF-16; save it as UTF-8", s->path);
    if (has_converter)
        iconv_close(converter);
    free(text);
    return ok;
}

bool
settings_parse(char *text, size_t n_bytes, settings *s, eve_error *error)
{
    if (n_bytes > SETTINGS_MAX_BYTES)
        return error_fail(error, "%s: larger than the %d bytes that settings may have", s->path,
                          SETTINGS_MAX_BYTES);
    bool is_utf16 = strncmp(text, "\xFF\xFE", 2) == 0 || strncmp(text, "\xFE\xFF", 2) == 0;
    return (is_utf16 ? parse_utf16 : parse_utf8)(text, n_bytes, s, error);
}

static bool
read_file(settings *s, eve_error *error)
{
    FILE *file = fopen(s->path, "rb");
    if (!file && (errno == ENOENT || errno == ENOTDIR))
        return true;
    char text[SETTINGS_MAX_BYTES + 2];
    size_t n_bytes = file ? fread(text, 1, sizeof text - 1, file) : 0;
    text[n_bytes] = '\0';
    bool ok = file && !ferror(file)
                  ? settings_parse(text, n_bytes, s, error)
                  : error_fail(error, "%s: cannot read: %s", s->path, strerror(errno));
    if (file)
        fclose(file);
    return ok;
}

bool
settings_load(settings *out, eve_error *error)
{
    const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    *out = (settings){0};
    out->path = folder && folder[0] == '/'
                    ? text_format("%s/eve/resampler.conf", folder)
                    : text_format("%s/.config/eve/resampler.conf", home ? home : "");
    if (!out->path)
        return error_nomem(error);
    if (!read_file(out, error))
        return false;
    const char *program = getenv("EVE_RESAMPLER");
    if (!program || !*program)
        return true;
    free(out->resampler);
    return (out->resampler = strdup(program)) || error_nomem(error);
}

void
settings_release(settings *s)
{
    free(s->path);
    free(s->resampler);
    free(s->db);
    free(s->model);
    for (size_t i = 0; i <= SETTINGS_MAX_STYLE; i++)
        free(s->styles[i]);
}

const char *
settings_style(const settings *s, int number)
{
    if (number < 0 || number > SETTINGS_MAX_STYLE)
        return NULL;
    return s->styles[number] ? s->styles[number] : usual_styles[number];
}
