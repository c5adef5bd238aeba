/* Sings a recipe into WAV files. It is run by the build and not installed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "audiofile/audio.h"
#include "base/process.h"
#include "cli/cli.h"
#include "cli/text.h"
#include "voice/recipe.h"
#include "voice/voice.h"

const char cli_name[] = "simulate";

static const char HELP[] =
    "Usage: simulate [--seed N] RECIPE PREFIX\n"
    "       simulate [--seed N] --phrase RECIPE OUT.wav\n"
    "Sing each column of a recipe into PREFIX-RATE.wav, where RATE is its vocal.rate, and print\n"
    "each file's pitch (or 'none'), seconds and path. Then print its 'set' rows.\n"
    "\n"
    "  --phrase   sing the columns in turn, into one file\n"
    "  --seed N   another take of the same recipe (default 1)\n"
    "  --help     show this text\n"
    "\n"
    "Example: samples/simulate ../samples/recipes/growl.txt /tmp/growl\n";

/* The morph uses an exemplar up to about 10 kHz. */
static const double EXEMPLAR_RATE_HZ = 24000;
static const double PHRASE_RATE_HZ = 44100;

static bool
sing_to_file(const voice_settings *postures, size_t n_postures, double rate_hz, uint64_t seed,
             const char *path, eve_error *error)
{
    recording sung = {.n_channels = 1, .rate_hz = rate_hz};
    sung.samples = voice_sing(postures, n_postures, rate_hz, seed, &sung.n_frames);
    if (!sung.samples)
        return error_nomem(error);

    /* Whole 16-bit steps halve the size of the file and of its copy in a database. */
    for (size_t i = 0; i < sung.n_frames; i++)
        sung.samples[i] = roundf(sung.samples[i] * 0x1p15f) * 0x1p-15f;
    bool ok = recording_save(path, &sung, error);
    free(sung.samples);
    return ok;
}

static bool
sing_exemplar(const recipe *plan, size_t column, uint64_t seed, const char *prefix,
              eve_error *error)
{
    const voice_settings *posture = &plan->columns[column];
    double pitch_hz = posture->folds[VOCAL].rate_hz;
    for (size_t i = 0; i < column; i++)
        if (plan->columns[i].folds[VOCAL].rate_hz == pitch_hz)
            return error_fail(error, "two columns have a vocal.rate of %g; change one, or add %s",
                              pitch_hz, "--phrase");

    char *path = text_format("%s-%g.wav", prefix, pitch_hz);
    if (!path)
        return error_nomem(error);
    bool ok =
        sing_to_file(posture, 1, EXEMPLAR_RATE_HZ, seed * RECIPE_MAX_COLUMNS + column, path, error);
    if (ok && plan->is_pitchless)
        printf("none %g %s\n", posture->length_s, path);
    else if (ok)
        printf("%g %g %s\n", pitch_hz, posture->length_s, path);
    free(path);
    return ok;
}

static bool
sing_recipe(const char *path, bool is_phrase, uint64_t seed, const char *out, eve_error *error)
{
    recipe plan;
    if (!recipe_load(path, &plan, error))
        return false;
    if (is_phrase)
        return sing_to_file(plan.columns, plan.n_columns, PHRASE_RATE_HZ, seed, out, error);
    for (size_t column = 0; column < plan.n_columns; column++)
        if (!sing_exemplar(&plan, column, seed, out, error))
            return false;
    for (size_t i = 0; i < plan.n_sets; i++)
        printf("set %s\n", plan.sets[i]);
    return true;
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    enum {
        PHRASE = 256,
        SEED,
        SHOW_HELP
    };
    static const struct option options[] = {
        {"phrase", no_argument, NULL, PHRASE},
        {"seed", required_argument, NULL, SEED},
        {"help", no_argument, NULL, SHOW_HELP},
        {0},
    };
    bool is_phrase = false;
    uint64_t seed = 1;

    for (int option; (option = getopt_long(argc, argv, ":", options, NULL)) != -1;) {
        if (option == SHOW_HELP)
            return cli_help(HELP);
        if (option == PHRASE)
            is_phrase = true;
        else if (option != SEED)
            return cli_bad_option(option, argv);
        else if (!cli_whole("--seed", optarg, 0, UINT32_MAX, &seed))
            return CLI_BAD_USAGE;
    }
    if (argc - optind != 2)
        return cli_bad_usage("give a recipe and where to write");

    eve_error error;
    if (!sing_recipe(argv[optind], is_phrase, seed, argv[optind + 1], &error))
        return cli_fail("%s", error.message);
    return cli_finish(CLI_OK);
}
