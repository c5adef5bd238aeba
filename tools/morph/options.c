#include "config.h"

#include "morph/options.h"

#include "base/system.h"
#include "cli/cli.h"
#include "cli/text.h"
#include "morph/models.h"

#include <stdlib.h>
#include <string.h>

#define MAX_THREADS 256
#define MAX_CONTROLLER 119 /* the numbers above it are messages of other kinds */
#define MIN_LEVEL_DB (-120)

static const char help[] =
    "Usage: eve-morph [OPTION]... IN OUT\n"
    "       eve-morph [OPTION]... --out-dir DIR IN...\n"
    "       eve-morph [OPTION]... --audition DIR IN\n"
    "Make a clean voice growl, keeping its words, pitch and loudness.\n"
    "Pick a style, say where, and say how much.\n"
    "\n"
    "Style:\n"
    "      --style NAME      the kind of growl (default: growl)\n"
    "      --list-styles     show the styles and what each is for\n"
    "      --audition DIR    write a sung line of IN there, clean and in every style\n"
    "      --sample FILE     growl like this recording of one held, rough note\n"
    "\n"
    "Where (default: wherever IN is sung):\n"
    "      --at START-END    only here, in seconds or m:ss (1:02-1:10); may be\n"
    "                        repeated, and may end in =STYLE, =AMOUNT or both\n"
    "      --curve FILE      from labels, .srt, a table, MIDI, .ustx, .ust or .vsqx\n"
    "      --track NAME|N    the song's track that holds the curve\n"
    "      --controller N    its MIDI controller (default: the modulation wheel)\n"
    "      --offset TIME     move the curve file later, or earlier if negative\n"
    "      --follow level|pitch[:FROM:TO]\n"
    "                        more on loud or high notes: none at FROM, all at TO\n"
    "                        (dB or Hz); without them, it adapts to what came before\n"
    "\n"
    "How much:\n"
    "      --amount 0..1     or as 80% (default: 1); scales any curve\n"
    "      --set KEY=VALUE   override the style, and may be repeated: effort=0..2\n"
    "                        pushes the voice, formant=-6..6 resizes the throat\n"
    "      --seed N          pick another take of all that is random (default: 1)\n"
    "\n"
    "Going further:\n"
    "      --model NAME      the method (default: morph)\n"
    "      --list-models     show the models and all that --set can change\n"
    "      --live            use the form with at most 10 ms of latency\n"
    "      --f0 FILE         take the pitch from a table, a PitchTier or a .frq\n"
    "      --db FILE         take styles from this database\n"
    "\n"
    "Files (OUT's extension picks its format; - is standard input or output, as WAV):\n"
    "      --out-dir DIR     write each IN there under its own name\n"
    "      --force           replace files without asking; only a terminal is asked\n"
    "  -j, --jobs N          files at once (default: one for each processor)\n"
    "\n"
    "  -h, --help            show this text\n"
    "      --version         show the release\n"
    "\n"
    "Examples:\n"
    "  eve-morph --audition try vocal.wav\n"
    "  eve-morph --style scream --at 1:02-1:10 --amount 70% vocal.wav out.flac\n"
    "  eve-morph --sample my-growl.wav vocal.wav out.wav\n"
    "  eve-morph --curve song.ustx --track Lead vocal.wav out.wav\n"
    "  eve-morph --follow level:-30:-12 --out-dir growled vocals/*.wav\n";

enum {
    OPT_AMOUNT = 256,
    OPT_AT,
    OPT_AUDITION,
    OPT_CONTROLLER,
    OPT_CURVE,
    OPT_DB,
    OPT_F0,
    OPT_FOLLOW,
    OPT_FORCE,
    OPT_LIST_MODELS,
    OPT_LIST_STYLES,
    OPT_LIVE,
    OPT_MODEL,
    OPT_OFFSET,
    OPT_OUT_DIR,
    OPT_SAMPLE,
    OPT_SEED,
    OPT_SET,
    OPT_STYLE,
    OPT_TRACK,
    OPT_VERSION,
};

static const struct option long_options[] = {
    {"amount", required_argument, NULL, OPT_AMOUNT},
    {"at", required_argument, NULL, OPT_AT},
    {"audition", required_argument, NULL, OPT_AUDITION},
    {"controller", required_argument, NULL, OPT_CONTROLLER},
    {"curve", required_argument, NULL, OPT_CURVE},
    {"db", required_argument, NULL, OPT_DB},
    {"f0", required_argument, NULL, OPT_F0},
    {"follow", required_argument, NULL, OPT_FOLLOW},
    {"force", no_argument, NULL, OPT_FORCE},
    {"help", no_argument, NULL, 'h'},
    {"jobs", required_argument, NULL, 'j'},
    {"list-models", no_argument, NULL, OPT_LIST_MODELS},
    {"list-styles", no_argument, NULL, OPT_LIST_STYLES},
    {"live", no_argument, NULL, OPT_LIVE},
    {"model", required_argument, NULL, OPT_MODEL},
    {"offset", required_argument, NULL, OPT_OFFSET},
    {"out-dir", required_argument, NULL, OPT_OUT_DIR},
    {"sample", required_argument, NULL, OPT_SAMPLE},
    {"seed", required_argument, NULL, OPT_SEED},
    {"set", required_argument, NULL, OPT_SET},
    {"style", required_argument, NULL, OPT_STYLE},
    {"track", required_argument, NULL, OPT_TRACK},
    {"version", no_argument, NULL, OPT_VERSION},
    {0},
};

/* End the text at the first such character, and give what follows it; NULL if there is none. */
static char *
split_at(char *text, char separator)
{
    char *at = text ? strchr(text, separator) : NULL;
    if (at)
        *at++ = '\0';
    return at;
}

static int
parse_follow(char *text, effect *how)
{
    char *from = split_at(text, ':'), *to = split_at(from, ':');
    bool is_level = strcmp(text, "level") == 0;
    if ((!is_level && strcmp(text, "pitch") != 0) || (from && !to))
        return cli_bad_usage("--follow takes level or pitch, then optionally :FROM:TO, as in "
                             "level:-30:-12 or pitch:220:440");
    how->follow = is_level ? EVE_FOLLOW_LEVEL : EVE_FOLLOW_PITCH;
    how->follow_from = how->follow_to = 0;
    if (!from)
        return CLI_OK;
    const char *what = is_level ? "--follow level, in dB," : "--follow pitch, in Hz,";
    double min = is_level ? MIN_LEVEL_DB : EVE_MIN_F0_HZ, max = is_level ? 0 : EVE_MAX_F0_HZ;
    if (!cli_number(what, from, min, max, &how->follow_from) ||
        !cli_number(what, to, min, max, &how->follow_to))
        return CLI_BAD_USAGE;
    if (how->follow_from == how->follow_to)
        return cli_bad_usage("--follow needs a FROM and a TO that differ");
    return CLI_OK;
}

/* A share of 1 or a percentage, as in a curve. */
static int
parse_amount(char *text, double *amount)
{
    size_t length = strlen(text);
    bool is_percent = length > 0 && text[length - 1] == '%';
    double full = is_percent ? 100 : 1;
    text[length - is_percent] = '\0';
    if (!cli_number(is_percent ? "--amount, in percent," : "--amount, without a %,", text, 0, full,
                    amount))
        return CLI_BAD_USAGE;
    *amount /= full;
    return CLI_OK;
}

static const char standard_input[] = "/dev/stdin";

static const char *
curve_source(const char *path)
{
    return strcmp(path, "-") == 0 ? standard_input : path;
}

static void
take_as_given(int option, const char *value, options *o)
{
    switch (option) {
    case OPT_AUDITION:
        o->audition_dir = value;
        break;
    case OPT_FORCE:
        o->force = true;
        break;
    case OPT_SAMPLE:
        o->sample_path = value;
        break;
    case OPT_DB:
        o->db_path = value;
        break;
    case OPT_F0:
        o->f0_path = curve_source(value);
        break;
    case OPT_OUT_DIR:
        o->out_dir = value;
        break;
    case OPT_STYLE:
        o->style = value;
        break;
    case OPT_TRACK:
        o->track = value;
        break;
    }
}

static int
take_option(int option, char *value, options *o)
{
    eve_error error;
    uint64_t number;
    switch (option) {
    case OPT_AMOUNT:
        return parse_amount(value, &o->how.amount);
    case OPT_SEED:
        return cli_whole("--seed", value, 0, UINT64_MAX, &o->how.seed) ? CLI_OK : CLI_BAD_USAGE;
    case OPT_FOLLOW:
        return parse_follow(value, &o->how);
    case OPT_MODEL:
        return models_find(value, &o->model);
    case OPT_AT:
        if (eve_region_parse(value, &o->regions[o->n_regions++], &error))
            return cli_bad_usage("--at: %s", error.message);
        break;
    case OPT_OFFSET:
        if (eve_time_parse(value, &o->offset_s, &error))
            return cli_bad_usage("--offset: %s", error.message);
        break;
    case 'j':
        if (!cli_whole("-j", value, 1, MAX_THREADS, &number))
            return CLI_BAD_USAGE;
        o->n_threads = (size_t)number;
        break;
    case OPT_CONTROLLER:
        if (!cli_whole("--controller", value, 0, MAX_CONTROLLER, &number))
            return CLI_BAD_USAGE;
        o->controller = (int)number;
        break;
    case OPT_SET: /* read once the model is known */
        o->params[o->how.n_params++].name = value;
        break;
    case OPT_LIVE:
        o->how.flags |= EVE_STREAM_LIVE;
        break;
    case OPT_CURVE:
        if (o->curve_path)
            return cli_bad_usage("give --curve once; labels can name several styles in one file");
        o->curve_path = curve_source(value);
        break;
    default:
        take_as_given(option, value, o);
    }
    return CLI_OK;
}

static int
check_model(options *o)
{
    const char *name = o->how.model = o->model->name;
    if (o->style && o->sample_path)
        return cli_bad_usage("give either --style or --sample");
    if (o->how.flags & EVE_STREAM_LIVE && !o->model->runs_live)
        return cli_bad_usage("the model %s has no live form; leave out --live", name);
    for (size_t i = 0; i < o->how.n_params; i++)
        if (setting_parse(o->model, o->params[i].name, &o->params[i]) != CLI_OK)
            return CLI_BAD_USAGE;
    return CLI_OK;
}

static int
check_curve(const options *o)
{
    const char *needs_file = o->track             ? "--track"
                             : o->offset_s != 0   ? "--offset"
                             : o->controller >= 0 ? "--controller"
                                                  : NULL;
    if (o->curve_path && o->n_regions > 0)
        return cli_bad_usage("give either --at or --curve");
    if (!o->curve_path && needs_file)
        return cli_bad_usage("%s applies to a --curve file", needs_file);
    return CLI_OK;
}

static int
check_audition(const options *o)
{
    bool names_style = o->style || o->sample_path;
    for (size_t i = 0; i < o->n_regions; i++)
        names_style |= o->regions[i].style != NULL;
    if (names_style)
        return cli_bad_usage("--audition tries every style, so name none");
    if (!o->model->takes_style)
        return cli_bad_usage("the model %s takes no style, so there is none to audition",
                             o->model->name);
    if (o->curve_path || o->out_dir)
        return cli_bad_usage("--audition does not go with %s",
                             o->out_dir ? "--out-dir" : "--curve; give --at");
    if (!*o->audition_dir || o->n_files != 1 || strcmp(o->files[0], "-") == 0)
        return cli_bad_usage(
            "--audition needs a folder, then one file, as in: eve-morph --audition try vocal.wav");
    return CLI_OK;
}

static int
check_files(const options *o)
{
    if (!o->out_dir && o->n_files > 2)
        return cli_bad_usage("give one input and one output, or --out-dir DIR for many inputs");
    if (!o->out_dir && o->n_files < 2)
        return cli_bad_usage("give an input and an output, as in: eve-morph vocal.wav out.wav");
    if (o->out_dir && (!*o->out_dir || o->n_files == 0))
        return cli_bad_usage("--out-dir needs a folder, then the input files");
    int n_piped = (o->curve_path == standard_input) + (o->f0_path == standard_input) +
                  (o->sample_path && strcmp(o->sample_path, "-") == 0) +
                  (strcmp(o->files[0], "-") == 0);
    if (n_piped > 1)
        return cli_bad_usage("standard input can carry only one of IN, --sample, --curve and --f0");
    for (size_t i = 0; i < o->n_files; i++) {
        if (!*o->files[i])
            return cli_bad_usage("a file's name is empty");
        if (o->out_dir && strcmp(o->files[i], "-") == 0)
            return cli_bad_usage("standard input has no name for --out-dir; give IN OUT");
    }
    return CLI_OK;
}

static size_t
count_processors(void)
{
    size_t count = eve_processor_count();
    return count > MAX_THREADS ? MAX_THREADS : count;
}

bool
options_parse(int argc, char **argv, options *out, int *status)
{
    *out = (options){.how = {.amount = 1, .seed = EVE_DEFAULT_SEED},
                     .controller = -1,
                     .regions = calloc((size_t)argc, sizeof *out->regions),
                     .params = calloc((size_t)argc, sizeof *out->params)};
    out->how.params = out->params;
    *status = out->regions && out->params ? CLI_OK : cli_fail("out of memory");
    int listing = 0;
    for (int option; *status == CLI_OK &&
                     (option = getopt_long(argc, argv, ":hj:", long_options, NULL)) != -1;) {
        if (option == 'h' || option == OPT_VERSION) {
            *status = option == 'h' ? cli_help(help) : cli_version();
            return false;
        }
        listing = option == OPT_LIST_MODELS || option == OPT_LIST_STYLES ? option : listing;
        *status = option == '?' || option == ':' ? cli_bad_option(option, argv)
                                                 : take_option(option, optarg, out);
    }
    if (*status == CLI_OK && listing)
        *status =
            listing == OPT_LIST_MODELS ? models_list(out->model) : models_list_styles(out->db_path);
    if (*status != CLI_OK || listing)
        return false;
    out->files = argv + optind;
    out->n_files = (size_t)(argc - optind);
    if (!out->model)
        out->model = eve_model_at(0);
    if (!out->n_threads)
        out->n_threads = out->out_dir || out->audition_dir ? count_processors() : 1;
    return (*status = check_model(out)) == CLI_OK && (*status = check_curve(out)) == CLI_OK &&
           (*status = out->audition_dir ? check_audition(out) : check_files(out)) == CLI_OK;
}

bool
options_play_notes(const options *o)
{
    return strcmp(o->model->name, "instrument") == 0;
}

void
options_release(options *o)
{
    free(o->regions);
    free(o->params);
}
