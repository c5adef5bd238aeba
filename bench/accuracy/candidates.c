/* For fit_glottal.py. Prints the weights in use, then for each recording named a line "recording"
 * and a line for each candidate for its glottal pitch: the pitch, then its features. */
#include <stdio.h>
#include <stdlib.h>

#include "audiofile/audio.h"
#include "rough/glottal.h"

static void
print_features(const double *values)
{
    for (size_t i = 0; i < EVE_GLOTTAL_FEATURES; i++)
        printf(" %g", values[i]);
    putchar('\n');
}

static bool
print_candidates(const char *path, eve_error *error)
{
    recording audio;
    if (!recording_load_mono(path, &audio, error))
        return false;
    eve_recording sound = {0};
    eve_comb comb = {0};
    eve_candidates list;
    bool ok = eve_recording_prepare(audio.samples, audio.n_frames, audio.rate_hz, &sound) &&
              eve_comb_measure(&sound, 0, &comb) && eve_glottal_candidates(&sound, &comb, &list);
    puts("recording");
    for (size_t i = 0; ok && i < list.n; i++) {
        printf("%g", list.items[i].evidence.f0_hz);
        print_features(list.items[i].features);
    }
    free(audio.samples);
    free(sound.samples);
    free(comb.fit);
    return ok;
}

int
main(int argc, char **argv)
{
    print_features(eve_glottal_weights);
    for (int i = 1; i < argc; i++) {
        eve_error error = {"out of memory"};
        if (!print_candidates(argv[i], &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    return 0;
}
