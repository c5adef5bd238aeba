#include "db-add/options.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "cli/cli.h"
#include "cli/stretch.h"
#include "cli/text.h"

static const char HELP[] =
    "Usage: eve-db-add [OPTION]... SAMPLE...\n"
    "Analyse recordings of a rough voice and store them as exemplars for eve-morph.\n"
    "With no options it finds the pitch, the steadiest rough stretch and the loop.\n"
    "\n"
    "      --db FILE         the database (default: $EVE_DB, else your own)\n"
    "      --style NAME      the style that they join (default: the file's stem)\n"
    "      --name NAME       the exemplar's name (default: the file's stem)\n"
    "      --credit TEXT     who made the recording, and its licence\n"
    "      --replace         overwrite one of the same name, keeping style and credit\n"
    "      --start TIME      leave out what comes before; seconds or m:ss\n"
    "      --end TIME        leave out what comes after\n"
    "      --f0 HZ|FILE|none about where the glottal pitch lies, a table of it, or none\n"
    "      --loop START:END  the part to loop (default: the file's loop, else chosen)\n"
    "      --split           make an exemplar of every note: NAME-1, NAME-2...\n"
    "      --instrument      store one note of an instrument, for --model instrument\n"
    "      --dynamics 0..1   from pianissimo to fortissimo (default: measured)\n"
    "      --attack 0..1     from soft to harsh (default: measured)\n"
    "      --sustain TIME    where the note's attack is over (default: measured)\n"
    "      --release TIME    where its release begins (default: measured)\n"
    "  -h, --help            show this help\n"
    "      --version         show the version\n"
    "\n"
    "Examples:\n"
    "  eve-db-add my-growl.wav && eve-morph --style my-growl in.wav out.wav\n"
    "  eve-db-add --style throat --start 2.7 --end 6 --f0 148 kargyraa.mp3\n"
    "  eve-db-add --style rasp --split arpeggio.flac\n"
    "  eve-db-add --instrument --style sax sax-c4.wav sax-g4.wav sax-c5.wav\n";

enum {
    OPT_DB = 256,
    OPT_STYLE,
    OPT_NAME,
    OPT_CREDIT,
    OPT_REPLACE,
    OPT_START,
    OPT_END,
    OPT_F0,
    OPT_LOOP,
    OPT_SPLIT,
    OPT_INSTRUMENT,
    OPT_DYNAMICS,
    OPT_ATTACK,
    OPT_SUSTAIN,
    OPT_RELEASE,
    OPT_VERSION
};

static int
parse_share(const char *option, const char *text, double *out)
{
    return cli_number(option, text, 0, 1, out) ? GO_ON : CLI_BAD_USAGE;
}

static int
parse_time(const char *option, const char *text, double *out)
{
    return stretch_time(option, text, out) ? GO_ON : CLI_BAD_USAGE;
}

/* Read last, since the range of pitches depends on --instrument. */
static bool
parse_f0(const char *text, options *opts)
{
    double number = 0;
    if (strcasecmp(text, "none") != 0 && !text_to_number(text, &number)) {
        opts->f0_path = text;
        return true;
    }
    return opts->instrument ? stretch_f0(text, EVE_MIN_NOTE_HZ, EVE_MAX_NOTE_HZ, &opts->f0_hz)
                            : stretch_f0(text, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ, &opts->f0_hz);
}

static int
parse_loop(char *text, options *opts)
{
    eve_error error;
    if (strchr(text, '='))
        return cli_bad_usage("--loop takes only START:END");
    if (eve_region_parse(text, &opts->loop, &error) != EVE_OK)
        return cli_bad_usage("--loop: %s", error.message);
    return GO_ON;
}

static int
parse_option(int option, char **argv, options *opts)
{
    switch (option) {
    case OPT_DB:
        opts->db = optarg;
        return GO_ON;
    case OPT_STYLE:
        opts->style = optarg;
        return GO_ON;
    case OPT_NAME:
        opts->name = optarg;
        return GO_ON;
    case OPT_CREDIT:
        opts->credit = optarg;
        return GO_ON;
    case OPT_REPLACE:
        opts->replace = true;
        return GO_ON;
    case OPT_SPLIT:
        opts->split = true;
        return GO_ON;
    case OPT_START:
        return parse_time("--start", optarg, &opts->start_s);
    case OPT_END:
        return parse_time("--end", optarg, &opts->end_s);
    case OPT_F0:
        opts->f0_text = optarg;
        return GO_ON;
    case OPT_LOOP:
        return parse_loop(optarg, opts);
    case OPT_INSTRUMENT:
        opts->instrument = true;
        return GO_ON;
    case OPT_DYNAMICS:
        return parse_share("--dynamics", optarg, &opts->dynamics);
    case OPT_ATTACK:
        return parse_share("--attack", optarg, &opts->attack);
    case OPT_SUSTAIN:
        return parse_time("--sustain", optarg, &opts->sustain_s);
    case OPT_RELEASE:
        return parse_time("--release", optarg, &opts->release_s);
    case OPT_VERSION:
        return cli_version();
    case 'h':
        return cli_help(HELP);
    default:
        return cli_bad_option(option, argv);
    }
}

static int
check_instrument_options(const options *opts)
{
    bool described = !isnan(opts->dynamics) || !isnan(opts->attack) || !isnan(opts->sustain_s) ||
                     !isnan(opts->release_s);
    if (described && !opts->instrument)
        return cli_bad_usage("--dynamics, --attack, --sustain and --release need --instrument");
    if (opts->instrument && opts->split)
        return cli_bad_usage(
            "--split does not go with --instrument; pick each note with --start and --end");
    if (opts->instrument && opts->f0_hz == 0)
        return cli_bad_usage("--f0 none does not go with --instrument, whose notes have a pitch");
    if (opts->release_s <= opts->sustain_s)
        return cli_bad_usage("--release must come after --sustain");
    return GO_ON;
}

static int
check_options(const options *opts)
{
    if (opts->n_paths == 0)
        return cli_bad_usage("name a recording to add");
    if (opts->n_paths > 1 && opts->name)
        return cli_bad_usage("--name is for one sample; --style groups several");
    if (opts->n_paths > 1 && opts->f0_path)
        return cli_bad_usage("--f0 %s: a pitch file is for one sample", opts->f0_path);
    if (opts->end_s <= opts->start_s)
        return cli_bad_usage("--end must come after --start");
    if (opts->split && opts->loop.end_s > 0)
        return cli_bad_usage("--loop does not go with --split, which chooses a loop for each note");
    for (size_t i = 0; i < opts->n_paths; i++) {
        if (strcmp(opts->paths[i], "-") == 0 && !opts->name && !opts->style)
            return cli_bad_usage("standard input has no name: give --name or --style");
    }
    return check_instrument_options(opts);
}

int
options_parse(int argc, char **argv, options *opts)
{
    static const struct option LONG_OPTIONS[] = {
        {"db", required_argument, NULL, OPT_DB},
        {"style", required_argument, NULL, OPT_STYLE},
        {"name", required_argument, NULL, OPT_NAME},
        {"credit", required_argument, NULL, OPT_CREDIT},
        {"replace", no_argument, NULL, OPT_REPLACE},
        {"start", required_argument, NULL, OPT_START},
        {"end", required_argument, NULL, OPT_END},
        {"f0", required_argument, NULL, OPT_F0},
        {"loop", required_argument, NULL, OPT_LOOP},
        {"split", no_argument, NULL, OPT_SPLIT},
        {"instrument", no_argument, NULL, OPT_INSTRUMENT},
        {"dynamics", required_argument, NULL, OPT_DYNAMICS},
        {"attack", required_argument, NULL, OPT_ATTACK},
        {"sustain", required_argument, NULL, OPT_SUSTAIN},
        {"release", required_argument, NULL, OPT_RELEASE},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, OPT_VERSION},
        {0}};
    *opts = (options){.f0_hz = -1,
                      .end_s = INFINITY,
                      .dynamics = NAN,
                      .attack = NAN,
                      .sustain_s = NAN,
                      .release_s = NAN};
    for (int option; (option = getopt_long(argc, argv, ":h", LONG_OPTIONS, NULL)) != -1;) {
        int status = parse_option(option, argv, opts);
        if (status != GO_ON)
            return status;
    }
    opts->paths = argv + optind;
    opts->n_paths = (size_t)(argc - optind);
    return opts->f0_text && !parse_f0(opts->f0_text, opts) ? CLI_BAD_USAGE : check_options(opts);
}
