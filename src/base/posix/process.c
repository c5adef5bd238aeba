#include "config.h"

#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The child runs in a process group that is led by a guard: a shell that waits for the end of a
 * pipe from this process, and then kills the group. That holds even after a SIGKILL here. */
struct eve_child {
    pid_t pid, guard;
    int lifeline;
    eve_child *next;
};

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGXCPU};
#define N_FATAL_SIGNALS (sizeof fatal_signals / sizeof *fatal_signals)

/* Global, because a signal handler can reach nothing else. A handler may not use a mutex, so the
 * lock spins; its holder has the signals blocked, so the handler never waits for its own thread. */
static struct {
    atomic_flag locked;
    sigset_t holders_mask;
    void (*clean_up)(void);
    eve_child *children;
} live = {.locked = ATOMIC_FLAG_INIT};

void
eve_process_start(int *argc, char ***argv, bool wildcards)
{
    (void)argc, (void)argv, (void)wildcards;
    signal(SIGXFSZ, SIG_IGN);
}

unsigned long
eve_process_id(void)
{
    return (unsigned long)getpid();
}

bool
eve_set_variable(const char *name, const char *value)
{
    return setenv(name, value, 1) == 0;
}

static sigset_t
fatal_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < N_FATAL_SIGNALS; i++)
        sigaddset(&set, fatal_signals[i]);
    return set;
}

void
eve_interrupts_hold(void)
{
    sigset_t fatal = fatal_set(), before;
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    while (atomic_flag_test_and_set(&live.locked))
        sched_yield();
    live.holders_mask = before;
}

void
eve_interrupts_release(void)
{
    sigset_t before = live.holders_mask;
    atomic_flag_clear(&live.locked);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static int
reap(pid_t pid)
{
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* Keeps the lock, so that no other thread makes a file or a child before the program ends. */
static void
clean_up_and_die(int number)
{
    while (atomic_flag_test_and_set(&live.locked))
        continue;
    for (eve_child *child = live.children; child; child = child->next) {
        eve_child_kill(child);
        reap(child->pid);
    }
    live.clean_up();
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(128 + number); /* process 1 of a container is immune to its own signals */
}

/* A signal that is ignored, as under nohup, stays so. */
void
eve_on_interrupt(void (*clean_up)(void))
{
    eve_interrupts_hold();
    live.clean_up = clean_up;
    struct sigaction action = {.sa_handler = clean_up_and_die, .sa_mask = fatal_set()}, old;
    for (size_t i = 0; i < N_FATAL_SIGNALS; i++)
        if (sigaction(fatal_signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i], &action, NULL);
    eve_interrupts_release();
}

/* These three give 0 or an errno, and run under the lock. */
static int
make_pipe(int ends[2])
{
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return 0;
}

/* A stream of -1 is /dev/null, and a group of 0 a new one. */
static int
spawn(char *const *argv, const int streams[3], pid_t group, pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return ENOMEM;
    int cause = posix_spawnattr_init(&attributes);
    if (cause) {
        posix_spawn_file_actions_destroy(&actions);
        return cause;
    }
    for (int fd = 0; fd < 3 && !cause; fd++)
        if (streams[fd] < 0 || fcntl(streams[fd], F_GETFD) < 0)
            cause = posix_spawn_file_actions_addopen(&actions, fd, "/dev/null", O_RDWR, 0);
        else
            cause = posix_spawn_file_actions_adddup2(&actions, streams[fd], fd);
    sigset_t ignored_here, mask = live.holders_mask;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGXFSZ);
    sigaddset(&mask, SIGTTOU); /* its group is not the terminal's, but may write there */
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setsigmask(&attributes, &mask);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETPGROUP);
    if (!cause)
        cause = posix_spawnp(pid, argv[0], &actions, &attributes, argv, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static int
start_guard(eve_child *child)
{
    static char *const argv[] = {"/bin/sh", "-c", "read line; kill -9 0", NULL};
    int ends[2], cause = make_pipe(ends);
    if (cause)
        return cause;
    cause = spawn(argv, (int[]){ends[0], -1, -1}, 0, &child->guard);
    close(ends[0]);
    child->lifeline = ends[1];
    if (cause)
        close(ends[1]);
    return cause;
}

static void
dismiss_guard(const eve_child *child)
{
    kill(child->guard, SIGKILL);
    reap(child->guard);
    close(child->lifeline);
}

static int
start_guarded(eve_child *child, char *const *argv, const int streams[3])
{
    int cause = start_guard(child);
    if (!cause && (cause = spawn(argv, streams, child->guard, &child->pid)))
        dismiss_guard(child);
    return cause;
}

eve_child *
eve_child_start(char *const *argv, int input, int *output, unsigned flags)
{
    eve_child *child = calloc(1, sizeof *child);
    if (!child)
        return NULL;
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, there is no status to wait for */
    eve_interrupts_hold();
    int ends[2] = {-1, STDOUT_FILENO}, cause = output ? make_pipe(ends) : 0;
    if (!cause)
        cause = start_guarded(
            child, argv, (int[]){input, ends[1], flags & EVE_CHILD_QUIET ? -1 : STDERR_FILENO});
    if (output && ends[0] >= 0) {
        close(ends[1]);
        if (cause)
            close(ends[0]);
        else
            *output = ends[0];
    }
    if (!cause) {
        child->next = live.children;
        live.children = child;
    }
    eve_interrupts_release();
    if (!cause)
        return child;
    free(child);
    errno = cause;
    return NULL;
}

void
eve_child_kill(eve_child *child)
{
    kill(-child->guard, SIGKILL);
    kill(child->pid, SIGKILL); /* it may have left the group */
}

/* The child is reaped only once it is off the list, so that its number is never a stranger's. */
int
eve_child_wait(eve_child *child)
{
    siginfo_t ending;
    while (waitid(P_PID, (id_t)child->pid, &ending, WEXITED | WNOWAIT) < 0 && errno == EINTR)
        continue;
    eve_interrupts_hold();
    eve_child **link = &live.children;
    while (*link != child)
        link = &(*link)->next;
    *link = child->next;
    eve_interrupts_release();
    int status = reap(child->pid);
    dismiss_guard(child);
    free(child);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

const char *
eve_child_death(int status)
{
    return strsignal(-status);
}
