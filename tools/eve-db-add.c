/* eve-db-add: analyse recordings of rough voices and store them as exemplars. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/audio.h"
#include "common/character.h"
#include "common/cli.h"
#include "common/text.h"

const char cli_name[] = "eve-db-add";

static const char HELP[] =
    "Usage: eve-db-add [OPTION]... SAMPLE...\n"
    "Analyse recordings of a rough voice and store them as exemplars for eve-morph.\n"
    "With no options it finds the pitch, the steadiest rough stretch and the loop.\n"
    "\n"
    "      --db FILE         the database (default: $EVE_DB, else your own)\n"
    "      --style NAME      the style that they join (default: the file's stem)\n"
    "      --name NAME       the exemplar's name (default: the file's stem)\n"
    "      --credit TEXT     who made the recording, and its licence\n"
    "      --replace         overwrite an exemplar of the same name\n"
    "      --start TIME      leave out what comes before; seconds or m:ss\n"
    "      --end TIME        leave out what comes after\n"
    "      --f0 HZ|FILE|none about where the glottal pitch lies, a table of it, or none\n"
    "      --loop START:END  the part to loop (default: the file's loop, else chosen)\n"
    "      --split           make an exemplar of every note: NAME-1, NAME-2...\n"
    "  -h, --help            show this help\n"
    "      --version         show the version\n"
    "\n"
    "Examples:\n"
    "  eve-db-add my-growl.wav && eve-morph --style my-growl in.wav out.wav\n"
    "  eve-db-add --style throat --start 2.7 --end 6 --f0 148 kargyraa.mp3\n"
    "  eve-db-add --style rasp --split arpeggio.flac\n";

/* A pitch file is read at this step, which is that of an exemplar's own track. */
#define TRACK_STEP_S 0.005

typedef struct {
    const char *db, *style, *name, *credit;
    const char *f0_path;
    double f0_hz; /* negative if not given as a number or as none */
    double start_s, end_s;
    eve_region loop;
    bool replace, split;
    char **paths;
    size_t n_paths;
} options;

typedef struct {
    const char *path;
    char *stem;
    eve_builder *builder;
    size_t n_results;
    char **names;
    bool loop_from_file;
} sample;

enum { GO_ON = -1 };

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
    OPT_VERSION
};

static int
parse_time(const char *option, const char *text, double *out)
{
    eve_error error;
    if (eve_time_parse(text, out, &error) != EVE_OK)
        return cli_bad_usage("%s: %s", option, error.message);
    return *out < 0 ? cli_bad_usage("%s cannot be before 0", option) : GO_ON;
}

static int
parse_f0(const char *text, options *opts)
{
    opts->f0_path = NULL;
    opts->f0_hz = -1;
    double number = 0;
    if (strcasecmp(text, "none") == 0)
        opts->f0_hz = 0;
    else if (!text_to_number(text, &number))
        opts->f0_path = text;
    else if (!cli_number("--f0", text, EVE_MIN_F0_HZ, EVE_MAX_F0_HZ, &opts->f0_hz))
        return CLI_BAD_USAGE;
    return GO_ON;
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
    case OPT_DB: opts->db = optarg; return GO_ON;
    case OPT_STYLE: opts->style = optarg; return GO_ON;
    case OPT_NAME: opts->name = optarg; return GO_ON;
    case OPT_CREDIT: opts->credit = optarg; return GO_ON;
    case OPT_REPLACE: opts->replace = true; return GO_ON;
    case OPT_SPLIT: opts->split = true; return GO_ON;
    case OPT_START: return parse_time("--start", optarg, &opts->start_s);
    case OPT_END: return parse_time("--end", optarg, &opts->end_s);
    case OPT_F0: return parse_f0(optarg, opts);
    case OPT_LOOP: return parse_loop(optarg, opts);
    case OPT_VERSION: return cli_version();
    case 'h': return cli_help(HELP);
    default: return cli_bad_option(option, argv);
    }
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
    return GO_ON;
}

static int
parse_options(int argc, char **argv, options *opts)
{
    static const struct option LONG_OPTIONS[] = {{"db", required_argument, NULL, OPT_DB},
                                                 {"style", required_argument, NULL, OPT_STYLE},
                                                 {"name", required_argument, NULL, OPT_NAME},
                                                 {"credit", required_argument, NULL, OPT_CREDIT},
                                                 {"replace", no_argument, NULL, OPT_REPLACE},
                                                 {"start", required_argument, NULL, OPT_START},
                                                 {"end", required_argument, NULL, OPT_END},
                                                 {"f0", required_argument, NULL, OPT_F0},
                                                 {"loop", required_argument, NULL, OPT_LOOP},
                                                 {"split", no_argument, NULL, OPT_SPLIT},
                                                 {"help", no_argument, NULL, 'h'},
                                                 {"version", no_argument, NULL, OPT_VERSION},
                                                 {0}};
    *opts = (options){.f0_hz = -1, .end_s = INFINITY};
    for (int option; (option = getopt_long(argc, argv, ":h", LONG_OPTIONS, NULL)) != -1;) {
        int status = parse_option(option, argv, opts);
        if (status != GO_ON)
            return status;
    }
    opts->paths = argv + optind;
    opts->n_paths = (size_t)(argc - optind);
    return check_options(opts);
}

/* ---- Analysing ------------------------------------------------------------------------------- */

static int
set_track(eve_builder *builder, const char *path, double length_s)
{
    eve_error error;
    eve_curve *curve = NULL;
    if (eve_curve_read(EVE_CURVE_F0, path, NULL, 0, &curve, &error) != EVE_OK)
        return cli_fail("--f0 takes a number, none or a pitch file: %s", error.message);
    size_t n = (size_t)(length_s / TRACK_STEP_S) + 2;
    float *f0_hz = calloc(n, sizeof *f0_hz);
    int status = f0_hz ? CLI_OK : cli_fail("out of memory");
    for (size_t i = 0; f0_hz && i < n; i++)
        f0_hz[i] = (float)eve_curve_value(curve, (double)i * TRACK_STEP_S);
    if (f0_hz && eve_builder_set_f0_track(builder, f0_hz, n, TRACK_STEP_S, &error) != EVE_OK)
        status = cli_fail("%s: %s", path, error.message);
    free(f0_hz);
    eve_curve_free(curve);
    return status;
}

static eve_status
run_with_loop(eve_builder *builder, const recording *audio, double start_s, double end_s,
              eve_error *error)
{
    eve_status status = eve_builder_set_loop(builder, start_s, end_s, error);
    if (status != EVE_OK)
        return status;
    return eve_builder_run(builder, audio->samples, audio->n_frames, audio->rate_hz, error);
}

static int
build(const options *opts, const recording *audio, sample *s)
{
    eve_error error;
    if (eve_builder_new(&s->builder) != EVE_OK)
        return cli_fail("out of memory");
    if (eve_builder_set_range(s->builder, opts->start_s, opts->end_s, &error) != EVE_OK ||
        eve_builder_set_f0(s->builder, opts->f0_hz, &error) != EVE_OK)
        return cli_fail("%s", error.message);
    eve_builder_set_split(s->builder, opts->split);
    if (opts->f0_path &&
        set_track(s->builder, opts->f0_path, (double)audio->n_frames / audio->rate_hz) != CLI_OK)
        return CLI_FAILED;
    if (audio->loop_end_s > 0 && opts->loop.end_s == 0 && !opts->split) {
        s->loop_from_file = run_with_loop(s->builder, audio, audio->loop_start_s, audio->loop_end_s,
                                          &error) == EVE_OK;
        if (s->loop_from_file)
            return CLI_OK;
        cli_warn("%s: not using the file's own loop: %s", s->path, error.message);
    }
    if (run_with_loop(s->builder, audio, opts->loop.start_s, opts->loop.end_s, &error) != EVE_OK)
        return cli_fail("%s: %s", s->path, error.message);
    return CLI_OK;
}

static int
name_results(const options *opts, sample *s)
{
    const char *file = path_name(s->path);
    s->stem = strcmp(s->path, "-") == 0
                  ? text_format("%s", opts->name ? opts->name : opts->style)
                  : text_format("%.*s", (int)(path_extension(file) - file), file);
    size_t n = 1;
    while (eve_builder_result_at(s->builder, n))
        n++;
    s->names = calloc(n, sizeof *s->names);
    if (!s->stem || !s->names)
        return cli_fail("out of memory");
    const char *name = opts->name ? opts->name : s->stem;
    for (; s->n_results < n; s->n_results++) {
        s->names[s->n_results] = opts->split ? text_format("%s-%zu", name, s->n_results + 1)
                                             : text_format("%s", name);
        if (!s->names[s->n_results])
            return cli_fail("out of memory");
    }
    return CLI_OK;
}

static int
analyse(const options *opts, sample *s)
{
    eve_error error;
    recording audio;
    if (!recording_load_mono(s->path, &audio, &error))
        return cli_fail("%s", error.message);
    if (audio.truncated)
        cli_warn("%s is cut short or damaged; using what could be read", s->path);
    int status = build(opts, &audio, s);
    free(audio.samples);
    return status == CLI_OK ? name_results(opts, s) : status;
}

/* With --replace, the second would silently overwrite the first. */
static int
check_names_differ(const sample *samples, size_t newest)
{
    const sample *s = &samples[newest];
    for (const sample *other = samples; other < s; other++) {
        if (strcmp(other->stem, s->stem) == 0)
            return cli_fail("%s and %s would both be named '%s'; add one of them alone, with --name",
                            other->path, s->path, s->stem);
    }
    return CLI_OK;
}

/* ---- Storing and reporting ------------------------------------------------------------------- */

static const char *
style_of(const options *opts, const sample *s)
{
    return opts->style ? opts->style : s->stem;
}

static int
add_sample(const options *opts, eve_db *db, const sample *s)
{
    for (size_t i = 0; i < s->n_results; i++) {
        eve_error error;
        eve_status status = eve_db_add(db, eve_builder_result_at(s->builder, i)->exemplar,
                                       s->names[i], style_of(opts, s), opts->credit,
                                       opts->replace ? EVE_DB_REPLACE : 0, &error);
        if (status != EVE_OK)
            return cli_fail("%s: %s%s", s->path, error.message,
                            status == EVE_ERR_EXISTS ? "; use --replace or --name" : "");
    }
    return CLI_OK;
}

static int
store(const options *opts, const sample *samples)
{
    eve_error error;
    eve_db *db = NULL;
    int status = CLI_OK;
    if (eve_db_open(opts->db, EVE_DB_WRITE | EVE_DB_CREATE, &db, &error) != EVE_OK ||
        eve_db_begin(db, &error) != EVE_OK)
        status = cli_fail("%s", error.message);
    for (size_t i = 0; status == CLI_OK && i < opts->n_paths; i++)
        status = add_sample(opts, db, &samples[i]);
    if (status == CLI_OK && eve_db_commit(db, &error) != EVE_OK)
        status = cli_fail("%s", error.message);
    eve_db_close(db);
    return status;
}

static void
report(const options *opts, const sample *s, size_t index)
{
    const eve_built_info *built = eve_builder_result_at(s->builder, index);
    const eve_exemplar_info *info = eve_exemplar_describe(built->exemplar);
    printf("Added '%s' to the style '%s'\n", s->names[index], style_of(opts, s));
    character_label(stdout, "stretch");
    printf("%.3f to %.3f s of %s\n", built->start_s, built->end_s, s->path);
    character_label(stdout, "loop");
    printf("%.3f to %.3f s%s\n", built->start_s + info->loop_start_s,
           built->start_s + info->loop_end_s, s->loop_from_file ? ", the file's own" : "");
    character_print(stdout, info->character);
    if (built->other_f0_hz > 0)
        printf("  The pitch could also be %.0f Hz; --f0 %.0f picks that.\n", built->other_f0_hz,
               built->other_f0_hz);
    else if (built->other_f0_hz == 0)
        puts("  It could also be pitchless; --f0 none picks that.");
    if (built->hardly_rough)
        puts("  It is hardly rough, so it will change a voice only a little.");
}

static void
free_sample(sample *s)
{
    for (size_t i = 0; i < s->n_results; i++)
        free(s->names[i]);
    free(s->names);
    free(s->stem);
    eve_builder_free(s->builder);
}

int
main(int argc, char **argv)
{
    options opts;
    int status = parse_options(argc, argv, &opts);
    if (status != GO_ON)
        return status;
    sample *samples = calloc(opts.n_paths, sizeof *samples);
    if (!samples)
        return cli_fail("out of memory");
    /* Everything is analysed first, so that other writers wait only for the storing. */
    status = CLI_OK;
    for (size_t i = 0; status == CLI_OK && i < opts.n_paths; i++) {
        samples[i].path = opts.paths[i];
        status = analyse(&opts, &samples[i]);
        if (status == CLI_OK)
            status = check_names_differ(samples, i);
    }
    if (status == CLI_OK)
        status = store(&opts, samples);
    for (size_t i = 0; i < opts.n_paths; i++) {
        for (size_t j = 0; status == CLI_OK && j < samples[i].n_results; j++)
            report(&opts, &samples[i], j);
        free_sample(&samples[i]);
    }
    free(samples);
    return cli_finish(status);
}
