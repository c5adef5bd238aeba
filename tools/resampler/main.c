/* eve-resampler: run an UTAU resampler, and growl what it writes. */
#include "config.h"

#include "audiofile/reader.h"
#include "cli/cli.h"
#include "cli/temporary.h"
#include "cli/text.h"
#include "resampler/child.h"
#include "resampler/growl.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const char cli_name[] = "eve-resampler";

static const char help[] =
    "Usage: eve-resampler IN OUT NOTE VELOCITY [FLAGS OFFSET LENGTH CONSONANT CUTOFF\n"
    "                     VOLUME MODULATION TEMPO BEND]\n"
    "A resampler for OpenUtau: it runs your real resampler, and growls the result.\n"
    "Name the real one in ~/.config/eve/resampler.conf, as `resampler = PATH`,\n"
    "or in $EVE_RESAMPLER.\n"
    "\n"
    "Flags, which the real resampler does not see:\n"
    "  Eg0..100    how much (default: 0, which leaves the note as it is)\n"
    "  Es1..7      the style: growl, distortion, rattle, grunt, scream, fry, throat\n"
    "\n"
    "Options:\n"
    "  -h, --help      show this text\n"
    "      --version   show the release\n"
    "\n"
    "Example:\n"
    "  eve-resampler a.wav out.wav C4 100 Eg80Es5 0 500 50 0 100 0 '!120' AA\n";

static bool
start_real(const settings *s, const char *out_path, int argc, char *const *argv, child *real,
           eve_error *error)
{
    char **words = calloc((size_t)argc + 1, sizeof *words);
    if (!words)
        return error_nomem(error);
    memcpy(words, argv, (size_t)argc * sizeof *words);
    words[0] = s->resampler;
    words[ARG_OUTPUT] = (char *)out_path;
    bool ok = child_start(words, real, error);
    free(words);
    return ok;
}

/* Editors ignore the exit status, so some resamplers give any. Then the file must prove itself. */
static bool
is_usable(const char *path, int exit_status)
{
    struct stat status;
    if (stat(path, &status) != 0 || status.st_size == 0)
        return false;
    if (exit_status == 0)
        return true;
    reader *in;
    bool is_whole = reader_open(path, 0, &in, NULL) && reader_describe(in)->n_frames > 0 &&
                    !reader_truncated(in);
    reader_close(in);
    return is_whole;
}

static bool
pass_on(const char *note_path, const char *out_path, eve_error *error)
{
    return rename(note_path, out_path) == 0 ||
           error_fail(error, "%s: cannot write: %s", out_path, strerror(errno));
}

/* The editor takes the output's existence for success and caches it, so the real resampler writes
 * under another name. */
static bool
make_note(const settings *s, own_flags flags, int argc, char *const *argv, eve_error *error)
{
    const char *out_path = argv[ARG_OUTPUT];
    temporary *note;
    int fd = temporary_create(out_path, ".wav", 0600, &note);
    if (fd < 0)
        return error_fail(error, "%s: cannot write in its folder: %s", out_path, strerror(errno));
    const char *note_path = temporary_path(note);
    close(fd);
    unlink(note_path); /* a resampler may take a file that exists for work already done */
    child real;
    eve_style *style = NULL;
    int exit_status;
    bool ok = start_real(s, note_path, argc, argv, &real, error);
    if (ok) { /* the style loads while the real resampler works */
        bool loaded = flags.amount == 0 || growl_load_style(s, flags.style, &style, error);
        ok = child_finish(&real, &exit_status, error) && loaded;
    }
    if (ok && !is_usable(note_path, exit_status))
        ok = error_fail(error,
                        "%s: the resampler %s made no note of it (exit status %d); try "
                        "that resampler by itself",
                        argv[ARG_INPUT], s->resampler, exit_status);
    if (ok)
        ok = flags.amount > 0 ? growl_note(s, style, flags.amount, note_path, argc, argv, error)
                              : pass_on(note_path, out_path, error);
    eve_style_free(style);
    temporary_remove(note);
    return ok;
}

static int
run(const settings *s, int argc, char **argv)
{
    if (!s->resampler)
        return cli_fail("no real resampler is named; put `resampler = PATH` in %s", s->path);
    if (child_is_self())
        return cli_fail("is named as its own real resampler; name another in %s or $EVE_RESAMPLER",
                        s->path);
    own_flags flags = argc > ARG_FLAGS ? flags_extract(argv[ARG_FLAGS]) : (own_flags){0};
    const char *out_path = argv[ARG_OUTPUT];
    eve_error error;
    int status = CLI_OK;
    /* UTAU asks for no output when it only wants the sample analysed. */
    bool only_analyses = strcasecmp(out_path, "nul") == 0 || strcmp(out_path, "/dev/null") == 0;
    struct stat old;
    if (!only_analyses && stat(out_path, &old) == 0 && !S_ISREG(old.st_mode))
        return cli_fail("%s: is not a plain file; name a .wav file", out_path);
    child real;
    bool ok = only_analyses ? start_real(s, out_path, argc, argv, &real, &error) &&
                                  child_finish(&real, &status, &error)
                            : make_note(s, flags, argc, argv, &error);
    return !ok ? cli_fail("%s", error.message) : status == 0 ? CLI_OK : CLI_FAILED;
}

/* Not getopt: the protocol's arguments may start with a dash. */
int
main(int argc, char **argv)
{
    const char *first = argc > 1 ? argv[1] : "";
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0)
        return cli_help(help);
    if (strcmp(first, "--version") == 0)
        return cli_version();
    if (argc <= ARG_VELOCITY)
        return cli_bad_usage("needs at least IN OUT NOTE VELOCITY, which an editor gives it");
    settings s;
    eve_error error;
    int status = settings_load(&s, &error) ? run(&s, argc, argv) : cli_fail("%s", error.message);
    settings_release(&s);
    return status;
}
