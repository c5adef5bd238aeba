/* Files, folders and text encodings, alike on every system. posix/ and windows/ each implement this
 * header and process.h, and nothing else in the tree asks which system it is on. Not for the audio
 * thread.
 *
 * Paths and variables are UTF-8, and files are binary. A descriptor is the C library's, so read,
 * write, lseek, close and fdopen work on it; children do not inherit it. A call that fails gives
 * -1, false or NULL, and sets errno. Release a `char *` result with free(). */
#ifndef EVE_BASE_SYSTEM_H
#define EVE_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Paths. Every system takes '/', so join with that. */

bool eve_is_separator(char c);

/* The length of "/", "C:\", "C:" or "\\server\share\" at the start; 0 for a relative path. */
size_t eve_path_root(const char *path);

/* What follows the last separator or the root. */
const char *eve_path_name(const char *path);

/* name in folder; name itself if it has a root or the folder is empty. */
char *eve_path_join(const char *folder, const char *name);

/* name in the folder that holds the file `path`, by the same rule. */
char *eve_path_beside(const char *path, const char *name);

/* Where a write to path lands, once links are followed. That file need not exist. */
char *eve_path_follow(const char *path);

/* Files. */

typedef enum {
    EVE_KIND_FILE,
    EVE_KIND_FOLDER,
    EVE_KIND_PIPE,   /* or a socket */
    EVE_KIND_DEVICE, /* a terminal, /dev/null, NUL */
} eve_file_kind;

typedef struct {
    eve_file_kind kind;
    int64_t n_bytes;
    int64_t changed_ns;    /* the last write, from 1970 */
    uint64_t volume, item; /* equal for two paths only if they lead to one file */
} eve_facts;

bool eve_path_facts(const char *path, eve_facts *out);
bool eve_fd_facts(int fd, eve_facts *out);

static inline bool
eve_same_file(const eve_facts *a, const eve_facts *b)
{
    return a->volume == b->volume && a->item == b->item;
}

/* Whether the name is taken, if only by a link to nothing. */
bool eve_path_taken(const char *path);
bool eve_path_writable(const char *path);

/* Like open, with O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL and O_TRUNC. An open file can be
 * removed or replaced. */
int eve_open(const char *path, int flags, unsigned mode);

/* Like fopen, with "r" or "w". */
FILE *eve_fopen(const char *path, const char *mode);

/* An empty file in the temporary folder, for reading and writing, that goes when it is closed. */
int eve_open_scratch(void);

int eve_dup(int fd);

/* Like pread and pwrite, but they may move the descriptor's position. */
ptrdiff_t eve_read_at(int fd, void *bytes, size_t n_bytes, int64_t position);
ptrdiff_t eve_write_at(int fd, const void *bytes, size_t n_bytes, int64_t position);

bool eve_truncate(int fd, int64_t n_bytes);

/* Wait until the file is on the disk, if it is of a kind that can be. */
bool eve_sync(int fd);

/* Whether every write goes to the end, as after the shell's >>. */
bool eve_appends(int fd);

bool eve_is_terminal(int fd);

/* Give fd the owner and permissions of the file that it is to replace, as far as that is allowed.
 */
void eve_copy_permissions(const char *from, int fd);

/* Rename in one step, over any file at `to`. */
bool eve_replace(const char *from, const char *to);

/* Remove a file or an empty folder. */
bool eve_remove(const char *path);

/* Make one folder. Fails with EEXIST if the name is taken. */
bool eve_make_folder(const char *path, unsigned mode);

/* Make a folder and those above it, unless they exist. */
bool eve_make_folders(const char *path, unsigned mode);

/* Call visit with each name in a folder but "." and "..", in no order. */
bool eve_list_folder(const char *path, void (*visit)(const char *name, void *context),
                     void *context);

/* strerror for any thread. Returns text. */
const char *eve_cause_text(int cause, char *text, size_t size);

/* Places. Each fails with ENOENT where there is none, or with ENOMEM. */

/* An environment variable. An empty one counts as unset. */
char *eve_variable(const char *name);

typedef enum {
    EVE_FOLDER_HOME,      /* $HOME; %USERPROFILE% */
    EVE_FOLDER_DATA,      /* $XDG_DATA_HOME or ~/.local/share; %APPDATA% */
    EVE_FOLDER_SETTINGS,  /* $XDG_CONFIG_HOME or ~/.config; %APPDATA% */
    EVE_FOLDER_TEMPORARY, /* $TMPDIR or /tmp; %TEMP% */
} eve_folder;

/* name, such as "eve/exemplars.db", in one of the user's folders. */
char *eve_user_path(eve_folder folder, const char *name);

char *eve_program_path(void);

/* The file that holds the calling code: a library, a plug-in or the program. */
char *eve_module_path(void);

/* A file that is installed with eve, such as "exemplars.db". It is looked for beside the module, in
 * its bundle's ../Resources, and where the data folder is if the whole install was moved. If it is
 * in none of them, the result is its path in the configured data folder. */
char *eve_installed_path(const char *name);

/* The machine. */

size_t eve_processor_count(void);

/* Uninitialised, aligned to at least 16 bytes, and released with free(). */
void *eve_allocate_aligned(size_t n_bytes);

/* Say that all of a fresh block is about to be written, which may save a fault for each page. */
void eve_prefault(void *block, size_t n_bytes);

/* Text. */

/* Convert from a Windows code page, such as 932, 936, 949, 950, 1251 or 1252, to UTF-8 with no
 * terminator. Returns its length, or -1: EILSEQ for bytes that are not such text, E2BIG if it needs
 * more than `room`, ENOTSUP if the system lacks the code page, or ENOMEM. Three bytes of room for
 * each byte always suffice. */
ptrdiff_t eve_from_code_page(unsigned code_page, const char *bytes, size_t n_bytes, char *text,
                             size_t room);

#endif
