/* Temporary files that Ctrl-C or a fatal signal does not leave behind. */
#ifndef EVE_TOOLS_CLI_TEMPORARY_H
#define EVE_TOOLS_CLI_TEMPORARY_H

typedef struct temporary temporary;

/* Make a hidden file, whose name ends in suffix, in the folder of the path `beside`. Returns a
 * descriptor for reading and writing, or -1 with errno. */
int temporary_create(const char *beside, const char *suffix, unsigned mode, temporary **out);

const char *temporary_path(const temporary *file);

/* Remove the file, unless it was renamed, and free the handle. Accepts NULL. */
void temporary_remove(temporary *file);

#endif
