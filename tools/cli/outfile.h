/* Writing a file so that it appears whole or not at all.
 *
 * The data goes to a hidden file beside the target, which is renamed at the end and removed on a
 * failure or a fatal signal. An existing file keeps its permissions, a symbolic link is followed,
 * and a write-protected file is refused. "-" (standard output), devices and named pipes are
 * written directly. Different files may be written from different threads. */
#ifndef EVE_TOOLS_CLI_OUTFILE_H
#define EVE_TOOLS_CLI_OUTFILE_H

#include "eve.h"

#include <stdio.h>

typedef struct outfile outfile;

bool outfile_open(const char *path, outfile **out, eve_error *error);

/* Write through the descriptor or through the stream, not both, and close neither. A failed write
 * to the stream is reported by outfile_commit. */
int outfile_fd(const outfile *file);
FILE *outfile_stream(const outfile *file);

/* The temporary file, or NULL when writing directly, where seeking is not possible. */
const char *outfile_temporary_path(const outfile *file);

/* Set the message for a write that failed with this errno. Returns false. */
bool outfile_explain(const outfile *file, int cause, eve_error *error);

/* Each of these frees the handle. outfile_discard accepts NULL. */
bool outfile_commit(outfile *file, eve_error *error);
void outfile_discard(outfile *file);

/* With an extension, within the usual 255 bytes. */
#define OUTFILE_MAX_STEM_BYTES 200

/* A name from a database as one plain file name: not a path, hidden, an option, or illegal on
 * Windows. */
void outfile_make_stem(const char *name, char stem[OUTFILE_MAX_STEM_BYTES + 1]);

/* Make a folder for outputs, and any that are missing above it. */
bool outfile_make_folder(const char *path, eve_error *error);

#endif
