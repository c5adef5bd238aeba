/* The command line of eve-db-add. */
#ifndef EVE_TOOLS_DB_ADD_OPTIONS_H
#define EVE_TOOLS_DB_ADD_OPTIONS_H

#include "eve.h"

typedef struct {
    const char *db, *style, *name, *credit;
    const char *f0_text, *f0_path;
    double f0_hz; /* negative if not given as a number or as none */
    double start_s, end_s;
    eve_region loop;
    bool replace, split, instrument;
    double dynamics, attack, sustain_s, release_s; /* NaN if not given */
    char **paths;
    size_t n_paths;
} options;

enum {
    GO_ON = -1
};

/* Gives GO_ON, or the exit status after it has printed help or a message. */
int options_parse(int argc, char **argv, options *opts);

#endif
