#include "config.h"

#include "resampler/side_files.h"

#include "base/system.h"
#include "cli/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *draft_path, *out_path;
    char *stem; /* the draft's name without its extension, which no other run has */
} renaming;

/* `at` is where the stem stands in the name. */
static char *
right_path(const renaming *r, const char *name, const char *at)
{
    const char *draft = eve_path_name(r->draft_path), *out = eve_path_name(r->out_path);
    bool has_extension = strncmp(at, draft, strlen(draft)) == 0;
    size_t n_kept = has_extension ? strlen(out) : (size_t)(path_extension(out) - out);
    return text_format("%.*s%.*s%.*s%s", (int)(out - r->out_path), r->out_path, (int)(at - name),
                       name, (int)n_kept, out, at + strlen(has_extension ? draft : r->stem));
}

static void
settle(const char *name, void *context)
{
    const renaming *r = context;
    const char *at = strstr(name, r->stem);
    if (!at || strcmp(name, eve_path_name(r->draft_path)) == 0)
        return;
    char *from = eve_path_beside(r->draft_path, name);
    char *to = r->out_path ? right_path(r, name, at) : NULL;
    if (from && !(to && eve_replace(from, to)))
        eve_remove(from);
    free(from);
    free(to);
}

void
side_files_settle(const char *draft_path, const char *out_path)
{
    const char *name = eve_path_name(draft_path);
    renaming r = {draft_path, out_path,
                  text_format("%.*s", (int)(path_extension(name) - name), name)};
    char *folder = eve_path_beside(draft_path, ".");
    if (r.stem && folder)
        eve_list_folder(folder, settle, &r);
    free(r.stem);
    free(folder);
}
