/* lv2_blocks VOICE: the plug-in's CPU time for blocks of 64 frames, in a host. It takes the bundle
 * from the build folder, which is $top_builddir or else the current one.
 *
 * Even a thread's own CPU time counts interrupts and caches that others emptied. Every pass does
 * the same work, so the least that each block took in any pass is also given: that is the
 * plug-in's. */
#include <math.h>
#include <stdio.h>

#include "audiofile/audio.h"
#include "dsp/maths.h"
#include "timing.h"
#include "tools/plugin/lv2/host.h"

const char cli_name[] = "lv2_blocks";

enum {
    BLOCK = 64,
    MOST_BLOCKS = 15000,
    PASSES = 3,
    SWITCH_BLOCKS = 750 /* a second at 48 kHz */
};

typedef struct {
    const recording *voice;
    size_t n_blocks;
    double *times_s, *least_s;
    host *hosts[2]; /* mono and stereo */
} bench;

/* Another model, style and amount, so that for a while two streams run. */
static void
switch_controls(host *h, size_t turn)
{
    uint32_t model = host_port(h, "model"), style = host_port(h, "style");
    h->values[model] = (float)(turn % ((size_t)h->maxima[model] + 1));
    h->values[style] = (float)(turn % ((size_t)h->maxima[style] + 1));
    *host_control(h, "amount") = turn % 2 ? 0.6f : 1;
}

static void
time_blocks(const bench *b, host *h, bool switching)
{
    float audio[2 * BLOCK];
    host_restart(h);
    for (size_t i = 0; i < b->n_blocks; i++) {
        for (size_t k = 0; k < BLOCK * h->n_channels; k++)
            audio[k] =
                (k % h->n_channels ? 0.7f : 1) * b->voice->samples[i * BLOCK + k / h->n_channels];
        if (switching && i % SWITCH_BLOCKS == 0)
            switch_controls(h, i / SWITCH_BLOCKS);
        double before_s = clock_s(CLOCK_THREAD_CPUTIME_ID);
        host_run(h, audio, audio, BLOCK);
        b->times_s[i] = clock_s(CLOCK_THREAD_CPUTIME_ID) - before_s;
    }
}

/* With no model, they take turns. */
static void
report(const bench *b, const char *model, const char *quality)
{
    printf("%-16s %-7s", model ? model : "switching", quality);
    for (size_t i = 0; i < 2; i++) {
        host *h = b->hosts[i];
        host_default_controls(h);
        host_choose(h, "quality", quality);
        if (model)
            host_choose(h, "model", model);
        for (size_t pass = 0; pass < PASSES; pass++) {
            time_blocks(b, h, !model);
            for (size_t k = 0; k < b->n_blocks; k++)
                b->least_s[k] = pass ? fmin(b->least_s[k], b->times_s[k]) : b->times_s[k];
        }
        printf(" %7.1f %7.1f %7.1f", 1e6 * quantile(b->times_s, b->n_blocks, 0.999),
               1e6 * quantile(b->least_s, b->n_blocks, 0.999),
               1e6 * quantile(b->least_s, b->n_blocks, 1));
    }
    if (model)
        printf(" %10.1f", 1e3 * *host_control(b->hosts[0], "latency") / b->voice->rate_hz);
    putchar('\n');
}

static void
report_all(const bench *b)
{
    puts("                         mono, us                stereo, us\n"
         "                        one pass     least of 3 one pass     least of 3\n"
         "                           99.9%   99.9%   worst   99.9%   99.9%   worst latency ms");
    for (size_t m = 0; eve_model_at(m); m++) {
        report(b, eve_model_at(m)->name, "studio");
        if (eve_model_at(m)->runs_live)
            report(b, eve_model_at(m)->name, "live");
    }
    report(b, NULL, "studio");
    report(b, NULL, "live");
}

int
main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: lv2_blocks VOICE\n", stderr);
        return 2;
    }
    recording voice = {0};
    eve_error error = {"out of memory, or too short a recording"};
    bool ok = recording_load_mono(argv[1], &voice, &error);
    static double times_s[MOST_BLOCKS], least_s[MOST_BLOCKS];
    bench b = {&voice, eve_min_size(voice.n_frames / BLOCK, MOST_BLOCKS), times_s, least_s, {NULL}};
    for (size_t i = 0; i < 2; i++)
        ok = ok && b.n_blocks > 0 && (b.hosts[i] = host_new(HOST_FULL, i + 1, voice.rate_hz));
    /* Without its styles the morph would be timed doing nothing. */
    if (ok && b.hosts[0]->services.last_logged[0]) {
        snprintf(error.message, sizeof error.message, "%.1000s", b.hosts[0]->services.last_logged);
        ok = false;
    }
    if (ok)
        report_all(&b);
    else
        fprintf(stderr, "%s: %s\n", cli_name, error.message);
    for (size_t i = 0; i < 2 && b.hosts[i]; i++)
        host_free(b.hosts[i]);
    free(voice.samples);
    return !ok;
}
