#include "analyze/resynth.h"

#include <math.h>
#include <stdlib.h>

#include "cli/text.h"

bool
resynth_save(const subject *s, double roughness, const char *path, eve_error *error)
{
    size_t first = (size_t)round(s->start_s * s->mono.rate_hz);
    size_t n_frames = (size_t)round(s->end_s * s->mono.rate_hz) - first;
    recording rebuilt = {.samples = calloc(n_frames + 1, sizeof(float)),
                         .n_frames = n_frames,
                         .n_channels = 1,
                         .rate_hz = s->mono.rate_hz};
    if (!rebuilt.samples)
        return error_nomem(error);
    eve_error cause;
    bool ok = eve_resynthesize(s->mono.samples + first, n_frames, rebuilt.rate_hz, s->options.f0_hz,
                               roughness, rebuilt.samples, &cause) == EVE_OK
                  ? recording_save(path, &rebuilt, error)
                  : error_fail(error, "%s: %s", s->path, cause.message);
    free(rebuilt.samples);
    return ok;
}
