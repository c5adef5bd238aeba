/* Questions about the styles in a listing. A listing that is NULL holds none. */
#ifndef EVE_TOOLS_CLI_STYLES_H
#define EVE_TOOLS_CLI_STYLES_H

#include "eve.h"

typedef struct {
    size_t n_voices, n_notes; /* its exemplars of a voice, and of an instrument */
    bool installed;
} style_contents;

style_contents styles_contents(const eve_listing *listing, const char *style);

/* The style that a word stands for: the same word, or else one in another case. NULL if none. */
const char *styles_match(const eve_listing *listing, const char *word);

/* As in the library, the user's exemplar goes before an installed one of the same name. */
const eve_entry_info *styles_find_exemplar(const eve_listing *listing, const char *name);

#endif
