#include "config.h"

#include "cli/temporary.h"

#include "base/process.h"
#include "base/system.h"
#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <time.h>

#define MAX_TRIES 100

struct temporary {
    char *path;
    temporary *next;
};

/* Global, because a signal handler can reach nothing else. Changed only with interrupts held. */
static struct {
    temporary *first;
    unsigned long serial;
} live;

static void
remove_all(void)
{
    for (const temporary *file = live.first; file; file = file->next)
        eve_remove(file->path);
}

/* Unlike mkstemp, this lets the umask and the folder's default permissions apply. The name leaves
 * out the target's, which may already be as long as a name can be. */
static int
create_unique(temporary *file, const char *beside, const char *suffix, unsigned mode)
{
    int fd = -1;
    for (int i = 0; i < MAX_TRIES; i++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        free(file->path);
        file->path =
            text_format("%.*s.eve-%lu-%lu-%lx%s", (int)(eve_path_name(beside) - beside), beside,
                        eve_process_id(), live.serial++, (unsigned long)now.tv_nsec, suffix);
        if (!file->path)
            return -1;
        fd = eve_open(file->path, O_RDWR | O_CREAT | O_EXCL, mode);
        if (fd >= 0 || errno != EEXIST)
            break;
    }
    return fd;
}

int
temporary_create(const char *beside, const char *suffix, unsigned mode, temporary **out)
{
    *out = NULL;
    temporary *file = calloc(1, sizeof *file);
    if (!file)
        return -1;
    eve_on_interrupt(remove_all);
    eve_interrupts_hold();
    int fd = create_unique(file, beside, suffix, mode);
    int cause = errno;
    if (fd >= 0) {
        file->next = live.first;
        *out = live.first = file;
    } else {
        free(file->path);
        free(file);
    }
    eve_interrupts_release();
    errno = cause;
    return fd;
}

const char *
temporary_path(const temporary *file)
{
    return file->path;
}

void
temporary_remove(temporary *file)
{
    if (!file)
        return;
    eve_remove(file->path);
    eve_interrupts_hold();
    temporary **link = &live.first;
    while (*link != file)
        link = &(*link)->next;
    *link = file->next;
    eve_interrupts_release();
    free(file->path);
    free(file);
}
