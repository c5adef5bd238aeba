#include "config.h"

#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/system.h"
#include "base/windows/wide.h"

#define KILLED STATUS_CONTROL_C_EXIT
#define FIRST_CRASH 0xC0000000
#define PIPE_BYTES 65536
#define MAX_WAIT_MS 2000 /* a closed console gives a program 5 s */

/* The child runs in a job, which Windows ends when its one handle closes, as it does if we die. */
struct eve_child {
    HANDLE process, job;
    eve_child *next;
};

/* Global, because a console's handler can reach nothing else. It runs in a thread of its own. */
static struct {
    SRWLOCK lock;
    void (*clean_up)(void);
    eve_child *children;
} live = {.lock = SRWLOCK_INIT};

unsigned long
eve_process_id(void)
{
    return GetCurrentProcessId();
}

/* Through the C library, so that getenv sees it too. */
bool
eve_set_variable(const char *name, const char *value)
{
    wchar_t *wide_name = eve_widen(name), *wide_value = wide_name ? eve_widen(value) : NULL;
    bool set = wide_value && _wputenv_s(wide_name, wide_value) == 0;
    free(wide_name);
    free(wide_value);
    return set;
}

void
eve_interrupts_hold(void)
{
    AcquireSRWLockExclusive(&live.lock);
}

void
eve_interrupts_release(void)
{
    ReleaseSRWLockExclusive(&live.lock);
}

/* Keeps the lock, so that no other thread makes a file or a child before the program ends. */
static BOOL WINAPI
clean_up_and_die(DWORD event)
{
    (void)event;
    eve_interrupts_hold();
    for (eve_child *child = live.children; child; child = child->next) {
        eve_child_kill(child);
        WaitForSingleObject(child->process, MAX_WAIT_MS);
    }
    live.clean_up();
    return FALSE; /* on to the next handler, and at last to the one that ends the program */
}

void
eve_on_interrupt(void (*clean_up)(void))
{
    eve_interrupts_hold();
    bool first = !live.clean_up;
    live.clean_up = clean_up;
    eve_interrupts_release();
    if (first)
        SetConsoleCtrlHandler(clean_up_and_die, TRUE);
}

/* The reverse of take_word in arguments.c. Returns the end of what it wrote. */
static char *
quote(char *line, const char *word, const char *special)
{
    bool quoted = !*word || strpbrk(word, special);
    if (quoted)
        *line++ = '"';
    for (size_t n_backslashes = 0;; word++) {
        if (*word == '"' || (!*word && quoted))
            for (size_t i = 0; i < n_backslashes + (*word == '"'); i++)
                *line++ = '\\';
        if (!*word)
            break;
        n_backslashes = *word == '\\' ? n_backslashes + 1 : 0;
        *line++ = *word;
    }
    if (quoted)
        *line++ = '"';
    return line;
}

/* cmd has no way to quote these, so a word that holds one could be run as a command. */
static bool
is_safe_for_cmd(const char *word)
{
    const char *percent = strchr(word, '%');
    return !strpbrk(word, "\"\r\n") && !(percent && strchr(percent + 1, '%'));
}

/* A batch file is run by cmd, which reads its line by rules of its own. */
static wchar_t *
command_line(const char *program, char *const *argv, bool is_batch)
{
    static const char cmd[] = "cmd /d /v:off /s /c \"";
    size_t size = sizeof cmd + 2 * strlen(program) + 4;
    for (char *const *word = argv + 1; *word; word++)
        size += 2 * strlen(*word) + 3;
    char *line = calloc(size, 1), *end = line;
    if (!line)
        return NULL;
    if (is_batch)
        end = strchr(strcpy(line, cmd), '\0');
    for (size_t i = 0; argv[i]; i++) {
        const char *word = i == 0 ? program : argv[i];
        if (is_batch && !is_safe_for_cmd(word)) {
            free(line);
            errno = EINVAL;
            return NULL;
        }
        end = quote(end, word, is_batch ? " \t&|<>^(),;=" : " \t\"");
        *end++ = ' ';
    }
    end[-1] = is_batch ? '"' : '\0';
    wchar_t *wide = eve_widen(line);
    free(line);
    return wide;
}

/* Beside this program, then in PATH; never in the current folder, where anything might lie. */
static bool
find_program(const char *name, wchar_t *found, DWORD size)
{
    char *self = eve_program_path(), *folder = self ? eve_path_beside(self, "") : NULL;
    char *path = eve_variable("PATH");
    size_t length = (folder ? strlen(folder) : 0) + (path ? strlen(path) : 0) + 2;
    char *places = folder ? malloc(length) : NULL;
    if (places)
        snprintf(places, length, "%s;%s", folder, path ? path : "");
    wchar_t *wide_places = places ? eve_widen(eve_path_name(name) == name ? places : ".") : NULL;
    wchar_t *wide = wide_places ? eve_widen(name) : NULL;
    DWORD n = wide ? SearchPathW(wide_places, wide, L".exe", size, found, NULL) : 0;
    if (wide && (n == 0 || n >= size))
        errno = n ? ENAMETOOLONG : ENOENT;
    free(self), free(folder), free(path), free(places), free(wide_places), free(wide);
    return n > 0 && n < size;
}

/* A copy that a child inherits; of NUL, for -1 or a closed descriptor. */
static HANDLE
inheritable(int fd)
{
    int nothing = eve_open("NUL", O_RDWR, 0);
    HANDLE self = GetCurrentProcess(), copy = NULL;
    intptr_t handle = fd >= 0 ? _get_osfhandle(fd) : -1;
    if (handle == -1 || handle == -2)
        handle = _get_osfhandle(nothing);
    DuplicateHandle(self, (HANDLE)handle, self, &copy, 0, TRUE, DUPLICATE_SAME_ACCESS);
    _close(nothing);
    return copy;
}

static void
set_job_limits(HANDLE job, DWORD flags)
{
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = flags};
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

/* It starts asleep, so that it has no children before it is in the job. */
static bool
create(eve_child *child, const wchar_t *program, wchar_t *line, const int streams[3])
{
    STARTUPINFOW start = {.cb = sizeof start,
                          .dwFlags = STARTF_USESTDHANDLES,
                          .hStdInput = inheritable(streams[0]),
                          .hStdOutput = inheritable(streams[1]),
                          .hStdError = inheritable(streams[2])};
    DWORD flags = CREATE_SUSPENDED | (GetConsoleWindow() ? 0 : CREATE_NO_WINDOW);
    PROCESS_INFORMATION made;
    bool created =
        CreateProcessW(program, line, NULL, NULL, TRUE, flags, NULL, NULL, &start, &made) ||
        eve_windows_failed();
    CloseHandle(start.hStdInput);
    CloseHandle(start.hStdOutput);
    CloseHandle(start.hStdError);
    if (!created)
        return false;
    *child = (eve_child){made.hProcess, CreateJobObjectW(NULL, NULL), live.children};
    live.children = child;
    set_job_limits(child->job, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE);
    AssignProcessToJobObject(child->job, child->process);
    ResumeThread(made.hThread);
    CloseHandle(made.hThread);
    return true;
}

static bool
spawn(eve_child *child, char *const *argv, const int streams[3])
{
    wchar_t program[4 * MAX_PATH];
    if (!find_program(argv[0], program, ARRAYSIZE(program)))
        return false;
    const wchar_t *ending = wcsrchr(program, '.');
    bool is_batch = ending && (_wcsicmp(ending, L".bat") == 0 || _wcsicmp(ending, L".cmd") == 0);
    char *name = eve_narrow(program);
    wchar_t *line = name ? command_line(name, argv, is_batch) : NULL;
    if (is_batch)
        wcscpy(program + GetSystemDirectoryW(program, MAX_PATH), L"\\cmd.exe");
    eve_interrupts_hold();
    bool created = line && create(child, program, line, streams);
    eve_interrupts_release();
    free(line);
    free(name);
    return created;
}

eve_child *
eve_child_start(char *const *argv, int input, int *output, unsigned flags)
{
    eve_child *child = calloc(1, sizeof *child);
    int ends[2] = {-1, 1};
    bool ready = child && (!output || _pipe(ends, PIPE_BYTES, _O_BINARY | _O_NOINHERIT) == 0);
    bool started =
        ready && spawn(child, argv, (int[]){input, ends[1], flags & EVE_CHILD_QUIET ? -1 : 2});
    int cause = errno;
    if (ready && output) {
        _close(ends[1]);
        if (started)
            *output = ends[0];
        else
            _close(ends[0]);
    }
    if (started)
        return child;
    free(child);
    errno = cause;
    return NULL;
}

void
eve_child_kill(eve_child *child)
{
    TerminateJobObject(child->job, KILLED);
    TerminateProcess(child->process, KILLED); /* it may not have been let into the job */
}

int
eve_child_wait(eve_child *child)
{
    DWORD status = KILLED;
    WaitForSingleObject(child->process, INFINITE);
    GetExitCodeProcess(child->process, &status);
    eve_interrupts_hold();
    eve_child **link = &live.children;
    while (*link != child)
        link = &(*link)->next;
    *link = child->next;
    eve_interrupts_release();
    set_job_limits(child->job, 0); /* what it has left running, it meant to */
    CloseHandle(child->job);
    CloseHandle(child->process);
    free(child);
    bool crashed = status >> 28 == FIRST_CRASH >> 28;
    return status <= INT_MAX || crashed ? (int)status : (int)(status & 0xFF) | 0x80;
}

const char *
eve_child_death(int status)
{
    switch ((DWORD)status) {
    case KILLED:
        return "Killed";
    case STATUS_ACCESS_VIOLATION:
        return "Access violation";
    case STATUS_DLL_NOT_FOUND:
        return "A DLL that it needs is missing";
    default:
        return "Crashed";
    }
}
