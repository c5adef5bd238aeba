/* eve-analyze: measure and draw a voice. */
#include "config.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "analyze/midi.h"
#include "analyze/plot.h"
#include "analyze/report.h"
#include "analyze/resynth.h"
#include "base/process.h"
#include "base/system.h"
#include "cli/cli.h"
#include "cli/consent.h"
#include "cli/stretch.h"
#include "cli/text.h"

const char cli_name[] = "eve-analyze";

static const char HELP[] =
    "Usage: eve-analyze [OPTION]... FILE [FILE2]\n"
    "Report the pitch and roughness of a voice, as eve-db-add would find them,\n"
    "and its notes.\n"
    "\n"
    "      --json            report as JSON\n"
    "      --pitch OUT.csv   write the pitch that eve-morph would follow\n"
    "      --plot OUT.png    draw waveform, spectrogram, pitch and salience peaks\n"
    "      --midi OUT.mid    write the notes, with velocity, pitch bend and aftertouch\n"
    "      --resynth OUT.wav rebuild the voice from pulses and noise\n"
    "      --roughness 0..1  with --resynth: 1 is as recorded, 0 a clean voice\n"
    "      --force           replace that file without asking\n"
    "      --start TIME      leave out what comes before; seconds or m:ss\n"
    "      --end TIME        leave out what comes after\n"
    "      --f0 HZ|none      about where the glottal pitch lies, or that there is none\n"
    "  -h, --help            show this help\n"
    "      --version         show the version\n"
    "\n"
    "With a file to write there is no report, unless --json asks for one.\n"
    "\n"
    "Examples:\n"
    "  eve-analyze my-growl.wav\n"
    "  eve-analyze --plot before-after.png in.wav out.wav\n"
    "  eve-analyze --resynth tamed.wav --roughness 0.5 too-rough.wav\n"
    "  eve-analyze --midi melody.mid scat.wav\n"
    "  eve-analyze --pitch f0.csv in.wav && eve-morph --f0 f0.csv in.wav out.wav\n";

typedef struct {
    bool json, force;
    const char *pitch_path, *plot_path, *midi_path, *resynth_path;
    double roughness; /* NaN unless given */
    subject_options subject;
    char **paths;
    size_t n_paths;
} options;

enum {
    GO_ON = -1
};
enum {
    OPT_JSON = 256,
    OPT_PITCH,
    OPT_PLOT,
    OPT_MIDI,
    OPT_RESYNTH,
    OPT_ROUGHNESS,
    OPT_FORCE,
    OPT_START,
    OPT_END,
    OPT_F0,
    OPT_VERSION
};

static int
parse_option(int option, char **argv, options *opts)
{
    bool ok = true;
    switch (option) {
    case OPT_JSON:
        opts->json = true;
        break;
    case OPT_PITCH:
        opts->pitch_path = optarg;
        break;
    case OPT_PLOT:
        opts->plot_path = optarg;
        break;
    case OPT_MIDI:
        opts->midi_path = optarg;
        break;
    case OPT_RESYNTH:
        opts->resynth_path = optarg;
        break;
    case OPT_ROUGHNESS:
        ok = cli_number("--roughness", optarg, 0, 1, &opts->roughness);
        break;
    case OPT_FORCE:
        opts->force = true;
        break;
    case OPT_START:
        ok = stretch_time("--start", optarg, &opts->subject.start_s);
        break;
    case OPT_END:
        ok = stretch_time("--end", optarg, &opts->subject.end_s);
        break;
    case OPT_F0:
        ok = stretch_f0(optarg, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ, &opts->subject.f0_hz);
        break;
    case OPT_VERSION:
        return cli_version();
    case 'h':
        return cli_help(HELP);
    default:
        return cli_bad_option(option, argv);
    }
    return ok ? GO_ON : CLI_BAD_USAGE;
}

static bool
is_standard(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* `eve-analyze --plot in.wav out.wav`, with the picture's name forgotten, must not cost in.wav,
 * even if that is damaged or of a format that cannot be read here. Every such format has a zero
 * byte near its start, and text has none. magic begins a file of the kind that is written. */
static int
check_output(const char *option, const char *path, const char *magic)
{
    eve_facts about;
    if (!path || is_standard(path) || !eve_path_facts(path, &about) || about.kind != EVE_KIND_FILE)
        return GO_ON;
    char head[4096];
    FILE *file = eve_fopen(path, "r");
    size_t n_bytes = file ? fread(head, 1, sizeof head, file) : 0;
    if (file)
        fclose(file);
    if (!memchr(head, 0, n_bytes) ||
        (n_bytes >= strlen(magic) && memcmp(head, magic, strlen(magic)) == 0))
        return GO_ON;
    return cli_bad_usage("%s %s would overwrite a recording or another kind of file; name the "
                         "file to write first",
                         option, path);
}

/* No two of the outputs may go to one place. */
static int
check_places(const options *opts)
{
    const char *paths[] = {opts->json ? "-" : NULL, opts->pitch_path, opts->plot_path,
                           opts->midi_path, opts->resynth_path};
    for (size_t a = 0; a < sizeof paths / sizeof *paths; a++) {
        for (size_t b = 0; b < a; b++) {
            if (paths[a] && paths[b] && strcmp(paths[a], paths[b]) == 0)
                return cli_bad_usage(
                    is_standard(paths[a])
                        ? "only one of --json, --pitch, --plot, --midi and --resynth can go to "
                          "standard output"
                        : "give --pitch, --plot, --midi and --resynth a file each");
        }
    }
    return GO_ON;
}

static int
check_resynth(const options *opts)
{
    const char *path = opts->resynth_path;
    if (!path)
        return isnan(opts->roughness) ? GO_ON : cli_bad_usage("--roughness goes with --resynth");
    if (opts->n_paths > 1)
        return cli_bad_usage("--resynth is for one recording");
    if (*path_extension(path) && strcasecmp(path_extension(path), ".wav") != 0)
        return cli_bad_usage("--resynth writes only WAV; name the file .wav");
    eve_facts in, out;
    if (eve_path_facts(opts->paths[0], &in) && eve_path_facts(path, &out) &&
        eve_same_file(&in, &out))
        return cli_bad_usage("--resynth %s would overwrite the recording; name another file", path);
    if (!opts->force && consent_needed(path) && !consent_given(path, 0))
        return cli_fail("nothing was written; the file to write comes right after --resynth");
    return GO_ON;
}

static bool
names_other_picture(const char *path)
{
    static const char *const extensions[] = {".bmp", ".eps", ".gif", ".jpeg", ".jpg", ".pdf",
                                             ".ps",  ".svg", ".tif", ".tiff", ".webp"};
    for (size_t i = 0; path && i < sizeof extensions / sizeof *extensions; i++)
        if (strcasecmp(path_extension(path), extensions[i]) == 0)
            return true;
    return false;
}

static int
check_options(const options *opts)
{
    if (opts->n_paths == 0 || opts->n_paths > MOST_SUBJECTS)
        return cli_bad_usage("name one recording, or two to compare");
    if ((opts->pitch_path || opts->midi_path) && opts->n_paths > 1)
        return cli_bad_usage("%s is for one recording", opts->pitch_path ? "--pitch" : "--midi");
    if (opts->midi_path && (opts->subject.start_s > 0 || isfinite(opts->subject.end_s)))
        return cli_bad_usage("--midi writes the whole recording; leave out --start and --end");
    if (opts->subject.end_s <= opts->subject.start_s)
        return cli_bad_usage("--end must come after --start");
    if (names_other_picture(opts->plot_path))
        return cli_bad_usage("--plot writes only PNG; name the file .png");
#ifndef HAVE_CAIRO
    if (opts->plot_path)
        return cli_fail("--plot needs cairo, which this build lacks; use one that has it "
                        "(on Debian, build with libcairo2-dev)");
#endif
    int status = check_places(opts);
    if (status == GO_ON)
        status = check_resynth(opts);
    if (status == GO_ON)
        status = check_output("--pitch", opts->pitch_path, "time");
    if (status == GO_ON)
        status = check_output("--midi", opts->midi_path, "MThd");
    return status == GO_ON ? check_output("--plot", opts->plot_path, "\x89PNG") : status;
}

static int
parse_options(int argc, char **argv, options *opts)
{
    static const struct option LONG_OPTIONS[] = {
        {"json", no_argument, NULL, OPT_JSON},
        {"pitch", required_argument, NULL, OPT_PITCH},
        {"plot", required_argument, NULL, OPT_PLOT},
        {"midi", required_argument, NULL, OPT_MIDI},
        {"resynth", required_argument, NULL, OPT_RESYNTH},
        {"roughness", required_argument, NULL, OPT_ROUGHNESS},
        {"force", no_argument, NULL, OPT_FORCE},
        {"start", required_argument, NULL, OPT_START},
        {"end", required_argument, NULL, OPT_END},
        {"f0", required_argument, NULL, OPT_F0},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, OPT_VERSION},
        {0}};
    *opts = (options){.roughness = NAN, .subject = {.end_s = INFINITY, .f0_hz = -1}};
    for (int option; (option = getopt_long(argc, argv, ":h", LONG_OPTIONS, NULL)) != -1;) {
        int status = parse_option(option, argv, opts);
        if (status != GO_ON)
            return status;
    }
    opts->paths = argv + optind;
    opts->n_paths = (size_t)(argc - optind);
    return check_options(opts);
}

static bool
run(const options *opts, subject *subjects, eve_error *error)
{
    bool reports = opts->json ||
                   !(opts->pitch_path || opts->plot_path || opts->midi_path || opts->resynth_path);
    for (size_t i = 0; i < opts->n_paths; i++) {
        if (!subject_open(&subjects[i], opts->paths[i], &opts->subject, error) ||
            ((opts->pitch_path || opts->plot_path) && !subject_track(&subjects[i], error)) ||
            ((reports || opts->plot_path) && !subject_analyse(&subjects[i], error)) ||
            ((reports || opts->midi_path) && !subject_find_notes(&subjects[i], error)))
            return false;
    }
    if (opts->pitch_path && !report_pitch(subjects, opts->pitch_path, error))
        return false;
    if (opts->midi_path && !midi_save(opts->midi_path, subjects->notes, error))
        return false;
    if (opts->midi_path && !eve_notes_at(subjects->notes, 0))
        cli_warn("%s: no notes were found", subjects->path);
    double roughness = isnan(opts->roughness) ? 1 : opts->roughness;
    if (opts->resynth_path && !resynth_save(subjects, roughness, opts->resynth_path, error))
        return false;
#ifdef HAVE_CAIRO
    if (opts->plot_path && !plot_save(subjects, opts->n_paths, opts->plot_path, error))
        return false;
#endif
    if (opts->json)
        report_json(subjects, opts->n_paths);
    else if (reports)
        report_text(subjects, opts->n_paths);
    return true;
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    options opts;
    int status = parse_options(argc, argv, &opts);
    if (status != GO_ON)
        return status;
    eve_error error;
    subject subjects[MOST_SUBJECTS] = {{0}};
    status = run(&opts, subjects, &error) ? CLI_OK : cli_fail("%s", error.message);
    for (size_t i = 0; i < MOST_SUBJECTS; i++)
        subject_close(&subjects[i]);
    return cli_finish(status);
}
