#include "config.h"

#include "resampler/child.h"

#include "cli/text.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define MARKER "EVE_RESAMPLER_RUNNING"

extern char **environ;

bool
child_is_self(void)
{
    return getenv(MARKER) != NULL;
}

/* 0, or an errno. */
static int
spawn(char *const *argv, const sigset_t *mask, pid_t *pid)
{
    posix_spawnattr_t attributes;
    if (setenv(MARKER, "1", 1) != 0 || posix_spawnattr_init(&attributes) != 0)
        return ENOMEM;
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    int cause = posix_spawnp(pid, argv[0], NULL, &attributes, argv, environ);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

static sigset_t
awaited_signals(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGTERM};
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    struct sigaction action;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, endings[i]);
    return set;
}

/* A child left running would write its file after ours were cleared away. So an ending signal goes
 * to the child, and is raised again here, to arrive once it is no longer blocked. */
static int
await(pid_t pid, const sigset_t *awaited)
{
    int status = 0, ending = 0, number;
    while (waitpid(pid, &status, WNOHANG) == 0)
        if (sigwait(awaited, &number) == 0 && number != SIGCHLD) {
            kill(pid, ending ? SIGKILL : number);
            ending = number;
        }
    if (ending)
        raise(ending);
    return status;
}

static const char *
way_out(const char *program, int cause)
{
    /* A search of PATH also gives this cause if one of its folders is closed to the user. */
    if (cause == EACCES && strchr(program, '/'))
        return "make it executable with chmod +x";
    if (cause == ENOEXEC)
        return "start a Windows program from a script that calls wine, and a script with #!";
    if (strpbrk(program, " $"))
        return "check its path; arguments and variables need a script";
    return "check its path";
}

bool
child_start(char *const *argv, child *out, eve_error *error)
{
    *out = (child){.name = argv[0], .awaited = awaited_signals()};
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &out->awaited, &out->mask_before);
    int cause = spawn(argv, &out->mask_before, &out->pid);
    if (!cause)
        return true;
    sigprocmask(SIG_SETMASK, &out->mask_before, NULL);
    return error_fail(error, "cannot run the resampler %s: %s; %s", out->name, strerror(cause),
                      way_out(argv[0], cause));
}

bool
child_finish(const child *c, int *exit_status, eve_error *error)
{
    int status = await(c->pid, &c->awaited);
    sigprocmask(SIG_SETMASK, &c->mask_before, NULL);
    if (WIFSIGNALED(status))
        return error_fail(error, "the resampler %s died: %s", c->name, strsignal(WTERMSIG(status)));
    *exit_status = WEXITSTATUS(status);
    return true;
}
