/* clap_blocks PLUGIN VOICE: the CLAP plug-in's CPU time for stereo blocks of 64 frames, measured as
 * in lv2_blocks.c. The VST3 runs the same code. */
#include <math.h>

#include "audiofile/audio.h"
#include "plugin/dpf/controls.h"
#include "timing.h"
#include "tools/plugin/dpf/guest.h"

enum {
    BLOCK = 64,
    MOST_BLOCKS = 15000,
    PASSES = 3,
    SWITCH_BLOCKS = 750 /* a second at 48 kHz */
};

/* With N_SOUNDS, the sounds take turns, and the song loops as they do. */
static void
time_blocks(const recording *voice, size_t sound, size_t n_blocks, double *times_s)
{
    float audio[2][BLOCK];
    guest_block block = {{audio[0], audio[1]}, BLOCK, .n_changes = 1};
    for (size_t i = 0; i < n_blocks; i++) {
        for (size_t k = 0; k < BLOCK; k++)
            audio[1][k] = 0.7f * (audio[0][k] = voice->samples[i * BLOCK + k]);
        bool switching = sound == N_SOUNDS;
        block.changes[0].value = (double)(switching ? i / SWITCH_BLOCKS * 7 % N_SOUNDS : sound);
        block.position = (int64_t)(BLOCK * (switching ? (i + 1) % (2 * SWITCH_BLOCKS) : i));
        block.playing = i > 0;
        double before_s = clock_s(CLOCK_THREAD_CPUTIME_ID);
        CLAP_GUEST.process(&block);
        times_s[i] = clock_s(CLOCK_THREAD_CPUTIME_ID) - before_s;
    }
}

static void
report(const recording *voice, size_t sound, size_t n_blocks)
{
    static double times_s[MOST_BLOCKS], least_s[MOST_BLOCKS];
    for (size_t pass = 0; pass < PASSES; pass++) {
        time_blocks(voice, sound, n_blocks, times_s);
        for (size_t k = 0; k < n_blocks; k++)
            least_s[k] = pass ? fmin(least_s[k], times_s[k]) : times_s[k];
    }
    double least_999_s = quantile(least_s, n_blocks, 0.999);
    printf("%-16s %8.1f %7.1f %7.1f %10.1f%%\n",
           sound < N_SOUNDS ? SOUND_NAMES[sound] : "switching",
           1e6 * quantile(times_s, n_blocks, 0.999), 1e6 * least_999_s,
           1e6 * quantile(least_s, n_blocks, 1), 100 * least_999_s * voice->rate_hz / BLOCK);
}

int
main(int argc, char **argv)
{
    recording voice = {0};
    eve_error error = {"usage: clap_blocks PLUGIN VOICE"};
    if (argc != 3 || !recording_load_mono(argv[2], &voice, &error) || voice.n_frames < BLOCK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    size_t n_blocks = voice.n_frames / BLOCK < MOST_BLOCKS ? voice.n_frames / BLOCK : MOST_BLOCKS;
    CLAP_GUEST.open(argv[1], voice.rate_hz);
    puts("stereo, us       one pass      least of 3\n"
         "                    99.9%   99.9%   worst of deadline");
    for (size_t sound = 0; sound <= N_SOUNDS; sound++)
        if (sound != SOUND_OWN)
            report(&voice, sound, n_blocks);
    printf("latency: %.1f ms\n", 1e3 * CLAP_GUEST.latency() / voice.rate_hz);
    CLAP_GUEST.close();
    free(voice.samples);
    return 0;
}
