/* eve-resampler: run an UTAU resampler, and growl what it writes. protocol.c reads the editor's
 * arguments and settings.c the user's file; child.c runs the real resampler while style.c loads the
 * style; side_files.c renames what else it wrote; and growl.c renders the note at the pitch that
 * melody.c finds. Nothing here runs on an audio thread. */
#include "config.h"

#include "audiofile/reader.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/temporary.h"
#include "cli/text.h"
#include "resampler/child.h"
#include "resampler/growl.h"
#include "resampler/side_files.h"
#include "resampler/style.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const char cli_name[] = "eve-resampler";

static const char help[] =
    "Usage: eve-resampler IN OUT NOTE VELOCITY [FLAGS OFFSET LENGTH CONSONANT CUTOFF\n"
    "                     VOLUME MODULATION TEMPO BEND]\n"
    "A resampler for OpenUtau: it runs your real resampler, and growls the result.\n"
    "Name the real one as `resampler = PATH`, in eve-resampler.conf beside this\n"
    "program or in ~/.config/eve/resampler.conf; or in $EVE_RESAMPLER.\n"
    "\n"
    "Flags, which the real resampler does not see:\n"
    "  Eg0..100    how much (default: 0, which leaves the note as it is)\n"
    "  Es[NAME]    the style, such as Es[scream] (default: growl)\n"
    "  Es1..7      by number: growl, distortion, rattle, grunt, scream, fry, throat\n"
    "\n"
    "Options:\n"
    "  -h, --help      show this text\n"
    "      --version   show the release\n"
    "\n"
    "Example:\n"
    "  eve-resampler a.wav out.wav C4 100 Eg80Es5 0 500 50 0 100 0 '!120' AA\n";

/* Editors ignore the exit status, so some resamplers give any. Then the file must prove itself. */
static bool
is_usable(const char *path, int exit_status)
{
    eve_facts facts;
    if (!eve_path_facts(path, &facts) || facts.n_bytes == 0)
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
    return eve_replace(note_path, out_path) ||
           error_fail(error, "%s: cannot write: %s", out_path, strerror(errno));
}

/* The style loads while the real resampler works. */
static bool
draft_note(const settings *s, const char *draft_path, int argc, char *const *argv, own_flags *flags,
           eve_style **style, eve_error *error)
{
    eve_child *real;
    if (!child_start(s->resampler, draft_path, argc, argv, &real, error))
        return false;
    bool loaded = style_load(s, flags, style, error);
    int exit_status;
    if (!child_finish(s->resampler, real, &exit_status, error) || !loaded)
        return false;
    return is_usable(draft_path, exit_status) ||
           error_fail(error,
                      "%s: the resampler %s made no note of it (exit status %d); try that "
                      "resampler by itself",
                      argv[ARG_INPUT], s->resampler, exit_status);
}

/* The editor takes the output's existence for success and caches it, so the real resampler writes
 * under another name. */
static bool
make_note(const settings *s, own_flags flags, int argc, char *const *argv, eve_error *error)
{
    const char *out_path = argv[ARG_OUTPUT];
    eve_facts old;
    if (eve_path_facts(out_path, &old) && old.kind != EVE_KIND_FILE)
        return error_fail(error, "%s: is not a plain file; name a .wav file", out_path);
    temporary *draft;
    int fd = temporary_create(out_path, ".wav", 0600, &draft);
    if (fd < 0)
        return error_fail(error, "%s: cannot write in its folder: %s", out_path, strerror(errno));
    const char *draft_path = temporary_path(draft);
    close(fd);
    eve_remove(draft_path); /* a resampler may take a file that exists for work already done */
    eve_style *style = NULL;
    bool ok = draft_note(s, draft_path, argc, argv, &flags, &style, error);
    side_files_settle(draft_path, ok ? out_path : NULL);
    if (ok)
        ok = flags.amount > 0 ? growl_note(s, style, flags.amount, draft_path, argc, argv, error)
                              : pass_on(draft_path, out_path, error);
    eve_style_free(style);
    temporary_remove(draft);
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
    eve_child *real;
    bool ok = only_analyses ? child_start(s->resampler, out_path, argc, argv, &real, &error) &&
                                  child_finish(s->resampler, real, &status, &error)
                            : make_note(s, flags, argc, argv, &error);
    return !ok ? cli_fail("%s", error.message) : status == 0 ? CLI_OK : CLI_FAILED;
}

/* Not getopt: the protocol's arguments may start with a dash. */
int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, false);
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
