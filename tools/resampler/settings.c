#include "config.h"

#include "resampler/settings.h"

#include "base/encoding.h"
#include "base/system.h"
#include "cli/text.h"

#include <errno.h>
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
 * bare name that is not there is left for the search of PATH. */
static char *
resolve(const settings *s, const char *path, bool is_program)
{
    if (path[0] == '~' && eve_is_separator(path[1])) {
        char *at_home = eve_user_path(EVE_FOLDER_HOME, path + 2);
        if (at_home || errno == ENOMEM)
            return at_home;
    }
    char *beside = eve_path_beside(s->path, path);
    eve_facts facts;
    if (!beside || !is_program || eve_path_name(path) != path ||
        (eve_path_facts(beside, &facts) && facts.kind == EVE_KIND_FILE))
        return beside;
    free(beside);
    return strdup(path);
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
    line[eve_narrow_text(line, strlen(line), line, strlen(line))] = '\0';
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
parse_lines(char *text, settings *s, eve_error *error)
{
    for (size_t number = 1; *text; number++) {
        char *line = text, *end = text + strcspn(text, "\r\n");
        text = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
        *end = '\0';
        if (!parse_line(line, number, s, error))
            return false;
    }
    return true;
}

bool
settings_parse(const void *bytes, size_t n_bytes, settings *s, eve_error *error)
{
    if (n_bytes > SETTINGS_MAX_BYTES)
        return error_fail(error, "%s: larger than the %d bytes that settings may have", s->path,
                          SETTINGS_MAX_BYTES);
    char *text;
    if (eve_decode_text(bytes, n_bytes, &text, error))
        return error_fail(error, "%s: %s", s->path, error->message);
    bool ok = parse_lines(text, s, error);
    free(text);
    return ok;
}

static bool
read_file(settings *s, eve_error *error)
{
    FILE *file = eve_fopen(s->path, "r");
    if (!file && (errno == ENOENT || errno == ENOTDIR))
        return true;
    char bytes[SETTINGS_MAX_BYTES + 1];
    size_t n_bytes = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    bool ok = file && !ferror(file)
                  ? settings_parse(bytes, n_bytes, s, error)
                  : error_fail(error, "%s: cannot read: %s", s->path, strerror(errno));
    if (file)
        fclose(file);
    return ok;
}

/* Like the manifest, the file beside the program has the program's name, so that copies under other
 * names can wrap other resamplers. */
static char *
find_file(void)
{
    char *program = eve_program_path();
    char *beside = program
                       ? text_format("%.*s.conf", (int)(path_extension(program) - program), program)
                       : NULL;
    free(program);
    char *users = beside && eve_path_taken(beside)
                      ? NULL
                      : eve_user_path(EVE_FOLDER_SETTINGS, "eve/resampler.conf");
    if (users)
        free(beside);
    return users ? users : beside;
}

bool
settings_load(settings *out, eve_error *error)
{
    *out = (settings){.path = find_file()};
    if (!out->path)
        return error_fail(error, "cannot find the folder of its settings: %s", strerror(errno));
    if (!read_file(out, error))
        return false;
    char *program = eve_variable("EVE_RESAMPLER");
    if (program) {
        free(out->resampler);
        out->resampler = program;
    }
    return true;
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
