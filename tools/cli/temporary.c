#include "config.h"

#include "cli/temporary.h"

#include "cli/text.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define MAX_TRIES 100

struct temporary {
    char *path;
    temporary *next;
};

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGXCPU};
#define N_FATAL_SIGNALS (sizeof fatal_signals / sizeof *fatal_signals)

/* Global, because a signal handler can reach nothing else. A handler may not use a mutex, so the
 * lock spins; its holder has the signals blocked, so the handler never waits for its own thread. */
static struct {
    atomic_flag locked;
    temporary *first;
    unsigned long serial;
    bool handlers_set;
} live = {.locked = ATOMIC_FLAG_INIT};

static sigset_t
fatal_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < N_FATAL_SIGNALS; i++)
        sigaddset(&set, fatal_signals[i]);
    return set;
}

static sigset_t
lock(void)
{
    sigset_t fatal = fatal_set(), before;
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    while (atomic_flag_test_and_set(&live.locked))
        sched_yield();
    return before;
}

static void
unlock(const sigset_t *before)
{
    atomic_flag_clear(&live.locked);
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* Keeps the lock, so that no other thread makes a file before the program ends. */
static void
remove_all_and_die(int number)
{
    while (atomic_flag_test_and_set(&live.locked))
        continue;
    for (const temporary *file = live.first; file; file = file->next)
        unlink(file->path);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(128 + number); /* process 1 of a container is immune to its own signals */
}

/* A signal that is ignored, as under nohup, stays so. */
static void
set_handlers(void)
{
    struct sigaction action = {.sa_handler = remove_all_and_die, .sa_mask = fatal_set()}, old;
    for (size_t i = 0; i < N_FATAL_SIGNALS; i++)
        if (sigaction(fatal_signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i], &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    live.handlers_set = true;
}

/* Unlike mkstemp, this lets the umask and the folder's default permissions apply. The name leaves
 * out the target's, which may already be as long as a name can be. */
static int
create_unique(temporary *file, const char *beside, const char *suffix, mode_t mode)
{
    int fd = -1;
    for (int i = 0; i < MAX_TRIES; i++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        free(file->path);
        file->path = text_format("%.*s.eve-%ld-%lu-%lx%s", (int)(path_name(beside) - beside),
                                 beside, (long)getpid(), live.serial++, now.tv_nsec, suffix);
        if (!file->path)
            return -1;
        fd = open(file->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (fd >= 0 || errno != EEXIST)
            break;
    }
    return fd;
}

int
temporary_create(const char *beside, const char *suffix, mode_t mode, temporary **out)
{
    *out = NULL;
    temporary *file = calloc(1, sizeof *file);
    if (!file)
        return -1;
    sigset_t before = lock();
    if (!live.handlers_set)
        set_handlers();
    int fd = create_unique(file, beside, suffix, mode);
    int cause = errno;
    if (fd >= 0) {
        file->next = live.first;
        *out = live.first = file;
    } else {
        free(file->path);
        free(file);
    }
    unlock(&before);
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
    unlink(file->path);
    sigset_t before = lock();
    temporary **link = &live.first;
    while (*link != file)
        link = &(*link)->next;
    *link = file->next;
    unlock(&before);
    free(file->path);
    free(file);
}

int
temporary_unnamed(void)
{
    const char *folder = getenv("TMPDIR");
    char *beside = text_format("%s/", folder && *folder ? folder : "/tmp");
    if (!beside)
        return -1;
    temporary *file;
    int fd = temporary_create(beside, "", 0600, &file);
    int cause = errno;
    temporary_remove(file);
    free(beside);
    errno = cause;
    return fd;
}
