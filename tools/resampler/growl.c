#include "config.h"

#include "resampler/growl.h"

#include "audiofile/render.h"
#include "base/system.h"
#include "cli/params.h"
#include "cli/text.h"
#include "resampler/melody.h"

#include <math.h>
#include <samplerate.h>
#include <sndfile.h>
#include <stdlib.h>

/* All that UTAU's wavtool takes. */
#define RATE_HZ 44100
#define FORMAT (SF_FORMAT_WAV | SF_FORMAT_PCM_16)

static bool
convert_rate(recording *note, eve_error *error)
{
    if (note->rate_hz == RATE_HZ)
        return true;
    double ratio = RATE_HZ / note->rate_hz;
    long n_frames = lrint((double)note->n_frames * ratio);
    SRC_DATA data = {.data_in = note->samples,
                     .input_frames = (long)note->n_frames,
                     .data_out = calloc((size_t)n_frames + 1, sizeof(float)),
                     .output_frames = n_frames,
                     .src_ratio = ratio};
    if (!data.data_out || src_simple(&data, SRC_SINC_MEDIUM_QUALITY, 1) != 0) {
        free(data.data_out);
        return error_nomem(error);
    }
    free(note->samples);
    note->samples = data.data_out;
    note->n_frames = (size_t)n_frames;
    note->rate_hz = RATE_HZ;
    return true;
}

/* Different notes enter the exemplar at different places, and the same note always at the same one.
 * The flags are left out so that changing the amount keeps the take. The hash is FNV-1a. */
static uint64_t
seed_of(int argc, char *const *argv)
{
    uint64_t hash = 0xCBF29CE484222325;
    for (int i = ARG_NOTE; i < argc; i++)
        for (const char *at = argv[i]; *at && i != ARG_FLAGS; at++)
            hash = (hash ^ (unsigned char)*at) * 0x100000001B3;
    return hash;
}

/* The editor cross-fades each note with another take, and all that differs between the two loses
 * 3 dB there. So a style that holds its lowest harmonics holds more of them here, which takes in
 * the first formant of an open vowel. False if the model has no such parameter. */
static bool
hold_for_joins(const char *model, const eve_style *style, param_setting *out)
{
    static const double MORE = 1.5;
    const eve_param_info *param = param_find(model, "keep_note");
    if (!param)
        return false;
    *out = (param_setting){param->name, param_legal(param, MORE * param_of_style(param, style))};
    return true;
}

/* Leave nothing but the samples, in one channel at the right rate. */
static bool
conform(const char *path, recording *note, eve_error *error)
{
    if (!recording_load_mono(path, note, error) || !convert_rate(note, error))
        return false;
    note->loop_start_s = note->loop_end_s = 0;
    eve_remove(path); /* replacing a file waits for the disk */
    return recording_save(path, note, error);
}

bool
growl_note(const settings *s, const eve_style *style, double amount, const char *note_path,
           int argc, char *const *argv, eve_error *error)
{
    recording note = {0};
    eve_curve *f0_curve = NULL;
    bool ok = conform(note_path, &note, error) && melody_find(&note, argc, argv, &f0_curve, error);
    if (ok) {
        param_setting hold;
        effect how = {.model = s->model,
                      .flags = f0_curve ? EVE_STREAM_GIVEN_PITCH : 0,
                      .seed = seed_of(argc, argv),
                      .amount = amount,
                      .f0_curve = f0_curve,
                      .params = &hold,
                      .n_params = hold_for_joins(s->model, style, &hold),
                      .style = style};
        render_job job = {.in_path = note_path, .out_path = argv[ARG_OUTPUT], .format = FORMAT};
        ok = render_file(&how, &job, &(render_report){0}, error);
    }
    eve_curve_free(f0_curve);
    free(note.samples);
    return ok;
}
