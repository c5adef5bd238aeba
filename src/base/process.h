/* A command's arguments, interrupts and children, alike on every system. The conventions are those
 * of system.h. For programs only: a library or a plug-in has no say in these. */
#ifndef EVE_BASE_PROCESS_H
#define EVE_BASE_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* Call this first in main. It makes the arguments UTF-8 and the standard streams binary, and lets a
 * write past the limit on file size fail instead of ending the program. With `wildcards`, it
 * expands
 * * and ? in file names where no shell has done so. Flush standard error after each message. */
void eve_process_start(int *argc, char ***argv, bool wildcards);

unsigned long eve_process_id(void);

/* For this process and its later children. */
bool eve_set_variable(const char *name, const char *value);

/* When Ctrl-C, a closed terminal or the like ends the program, its children are killed and then
 * clean_up runs, in a signal handler or another thread. It may read what is changed only between
 * hold and release, and call eve_remove. There is one such function; a later call replaces it. */
void eve_on_interrupt(void (*clean_up)(void));

/* A lock that also keeps clean_up waiting. It does not nest, and leaves errno alone. */
void eve_interrupts_hold(void);
void eve_interrupts_release(void);

typedef struct eve_child eve_child;

enum {
    EVE_CHILD_QUIET = 1, /* discard its standard error */
};

/* Run argv[0], from PATH if it has no separator, with no shell. Its standard input is a copy of
 * `input`, or empty for -1. If output is not NULL, it gets a pipe from the child's standard output,
 * for the caller to close. The child and its own children die with this process, however that ends.
 * Fails with ENOENT, EACCES or ENOEXEC, among others. */
eve_child *eve_child_start(char *const *argv, int input, int *output, unsigned flags);

/* End the child and its own children at once. It must still be waited for. */
void eve_child_kill(eve_child *child);

/* Wait for the child and free it. Returns its exit status, or a negative number if it crashed or
 * was killed, which eve_child_death puts into words. */
int eve_child_wait(eve_child *child);
const char *eve_child_death(int status);

#endif
