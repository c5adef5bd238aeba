/* Writes the notes of the installed instruments into a folder, and lists them: style, dynamics,
 * attack and file, a line for each. */
#include <stdio.h>
#include <stdlib.h>

#include "audiofile/audio.h"
#include "base/memory.h"
#include "base/process.h"
#include "cli/cli.h"
#include "cli/text.h"
#include "instruments_synth.h"

const char cli_name[] = "instruments";

typedef struct {
    const char *style, *touch;
    void (*synthesise)(const synth_note *, float *);
    synth_note note;
    double pitches_hz[5]; /* up to a 0 */
} series;

static const series SERIES[] = {
    {"trumpet", "soft", synth_trumpet, {22050, 0, 0.35, 0.2, 0.6}, {175, 330, 622}},
    {"trumpet", "medium", synth_trumpet, {22050, 0, 0.6, 0.2, 0.6}, {175, 330, 622}},
    {"trumpet", "loud", synth_trumpet, {22050, 0, 0.85, 0.2, 0.6}, {175, 330, 622}},
    {"trumpet", "tongued", synth_trumpet, {22050, 0, 0.7, 0.8, 0.6}, {175, 330, 622}},
    {"bass", "soft", synth_bass, {16000, 0, 0.3, 0.1, 0.8}, {55, 110, 220}},
    {"bass", "firm", synth_bass, {16000, 0, 0.8, 0.1, 0.8}, {55, 110, 220}},
    {"bass", "slap", synth_bass, {16000, 0, 0.7, 0.9, 0.8}, {55, 110, 220}},
};

static int
write_note(const char *folder, const series *s, double f0_hz)
{
    synth_note note = s->note;
    note.f0_hz = f0_hz;
    recording audio = {.samples = calloc(synth_frames(&note), sizeof(float)),
                       .n_frames = synth_frames(&note),
                       .n_channels = 1,
                       .rate_hz = note.rate_hz};
    char *path = text_format("%s/%s-%s-%.0f.wav", folder, s->style, s->touch, f0_hz);
    eve_error error = {"out of memory"};
    bool ok = audio.samples && path;
    if (ok) {
        s->synthesise(&note, audio.samples);
        ok = recording_save(path, &audio, &error);
    }
    if (ok)
        printf("%s %g %g %s\n", s->style, note.dynamics, note.attack, path);
    free(audio.samples);
    free(path);
    return ok ? CLI_OK : cli_fail("%s", error.message);
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    if (argc != 2 || argv[1][0] == '-') {
        cli_say("give one argument, the folder to write the notes into");
        return CLI_BAD_USAGE;
    }
    int status = CLI_OK;
    for (const series *s = SERIES; s < SERIES + EVE_COUNT(SERIES); s++)
        for (const double *hz = s->pitches_hz; *hz > 0 && status == CLI_OK; hz++)
            status = write_note(argv[1], s, *hz);
    return cli_finish(status);
}
