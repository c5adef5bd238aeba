#include "exemplar/rows.h"

#include <stdlib.h>

#include "dsp/series.h"

bool
eve_row_times_follow(const eve_padded_audio *audio, const float *f0_hz, size_t n_f0, double step_s,
                     eve_row_times *out)
{
    double highest_hz = 0, rate_hz = audio->rate_hz, end = (double)audio->n_frames;
    for (size_t i = 0; i < n_f0; i++)
        highest_hz = f0_hz[i] > highest_hz ? f0_hz[i] : highest_hz;
    size_t most_rows = (size_t)(end / rate_hz * highest_hz * EVE_ROWS_PER_CYCLE) + 1;
    *out = (eve_row_times){calloc(most_rows + 1, sizeof(double)), 0};
    if (!out->frames)
        return false;
    double at = 0, length = 0;
    while (out->n_rows < most_rows) {
        double hz = eve_series_at(f0_hz, n_f0, (at + length / 2) / rate_hz / step_s);
        length = rate_hz / hz / EVE_ROWS_PER_CYCLE;
        if ((at += length) > end)
            break;
        out->frames[++out->n_rows] = at;
    }
    return true;
}
