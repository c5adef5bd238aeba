/* A program gets its command line as one text, and no shell has expanded it. */
#include "config.h"

#include "base/process.h"

#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "base/windows/wide.h"

typedef struct {
    char **items;
    size_t count;
} words;

static UINT consoles_code_page;

static void *
needed(void *block)
{
    if (!block) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return block;
}

static void
add(words *list, char *word)
{
    list->items = needed(realloc(list->items, (list->count + 2) * sizeof *list->items));
    list->items[list->count++] = needed(word);
    list->items[list->count] = NULL;
}

/* By the rules of Microsoft's C library. Returns the rest of the line. */
static const char *
take_word(const char *line, char *word, bool *has_wildcard)
{
    bool quoted = false;
    *has_wildcard = false;
    while (*line && (quoted || !strchr(" \t", *line))) {
        size_t n_backslashes = strspn(line, "\\");
        if (line[n_backslashes] != '"') {
            *has_wildcard |= *line == '*' || *line == '?';
            *word++ = *line++;
            continue;
        }
        memset(word, '\\', n_backslashes / 2);
        word += n_backslashes / 2;
        line += n_backslashes + 1;
        if (n_backslashes % 2)
            *word++ = '"';
        else if (quoted && *line == '"')
            *word++ = *line++;
        else
            quoted = !quoted;
    }
    *word = '\0';
    return line;
}

static const wchar_t *
next_letter(const wchar_t *text)
{
    return text + (IS_HIGH_SURROGATE(text[0]) && text[1] ? 2 : 1);
}

/* Windows' own search also matches short names, and so finds a.wave for *.wav. */
static bool
matches(const wchar_t *pattern, const wchar_t *name)
{
    const wchar_t *after_star = NULL, *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (*pattern == '?') {
            pattern++;
            name = next_letter(name);
        } else if (CompareStringOrdinal(pattern, 1, name, 1, TRUE) == CSTR_EQUAL) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = resume = next_letter(resume);
        } else {
            return false;
        }
    }
    return !pattern[wcsspn(pattern, L"*")];
}

typedef struct {
    words *found;
    const char *folder, *rest; /* before and after the part that is being matched */
    const wchar_t *pattern;
} search;

static void expand(words *found, const char *path, size_t n_settled);

/* As in a Unix shell, a name that starts with a dot must be asked for. */
static void
try_name(const char *name, void *context)
{
    const search *s = context;
    wchar_t *wide = needed(eve_widen(name));
    if ((name[0] != '.' || s->pattern[0] == '.') && matches(s->pattern, wide)) {
        size_t n_settled = strlen(s->folder) + strlen(name), size = n_settled + strlen(s->rest) + 1;
        char *path = needed(malloc(size));
        snprintf(path, size, "%s%s%s", s->folder, name, s->rest);
        expand(s->found, path, n_settled);
        free(path);
    }
    free(wide);
}

static void
expand(words *found, const char *path, size_t n_settled)
{
    size_t start = n_settled + strcspn(path + n_settled, "*?");
    if (!path[start]) {
        if (eve_path_taken(path))
            add(found, strdup(path));
        return;
    }
    size_t end = start + strcspn(path + start, "/\\");
    while (start > n_settled && !eve_is_separator(path[start - 1]))
        start--;
    char *folder = needed(strdup(path));
    folder[end] = '\0';
    wchar_t *pattern = needed(eve_widen(folder + start));
    folder[start] = '\0';
    eve_list_folder(folder, try_name, &(search){found, folder, path + end, pattern});
    free(pattern);
    free(folder);
}

static int
by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Quotes are no sign that a wildcard is meant literally, since a folder with a space needs them.
 * A word that matches no file stays as it is. */
static words
split(const char *line, bool wildcards)
{
    words list = {0};
    char *word = needed(malloc(strlen(line) + 1));
    do {
        bool has_wildcard;
        line = take_word(line, word, &has_wildcard);
        size_t first = list.count;
        if (wildcards && has_wildcard && first > 0 && word[0] != '-')
            expand(&list, word, eve_path_root(word));
        if (list.count == first)
            add(&list, strdup(word));
        qsort(list.items + first, list.count - first, sizeof *list.items, by_name);
        line += strspn(line, " \t");
    } while (*line);
    free(word);
    return list;
}

static void
restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(consoles_code_page);
}

/* The last handler of an interrupt. Wine's own would end the program with a status of success. */
static BOOL WINAPI
end_interrupted(DWORD event)
{
    (void)event;
    SetConsoleOutputCP(consoles_code_page);
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

void
eve_process_start(int *argc, char ***argv, bool wildcards)
{
    for (int fd = 0; fd < 3; fd++)
        _setmode(fd, _O_BINARY);
    /* Otherwise printf writes a byte at a time, and a console may not join a letter's bytes. */
    setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
    setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
    consoles_code_page = GetConsoleOutputCP();
    if (consoles_code_page != CP_UTF8 && (eve_is_terminal(1) || eve_is_terminal(2)) &&
        SetConsoleOutputCP(CP_UTF8))
        atexit(restore_console);
    SetConsoleCtrlHandler(end_interrupted, TRUE);
    char *line = needed(eve_narrow(GetCommandLineW()));
    words list = split(line, wildcards);
    free(line);
    *argc = (int)list.count;
    *argv = list.items;
}
