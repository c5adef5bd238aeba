#include "audiofile/fold.h"

#include <math.h>

void
fold_measure(fold_moments *m, const double *samples, size_t n_frames)
{
    size_t n_channels = m->n_channels;
    for (const double *x = samples; x < samples + n_frames * n_channels; x += n_channels)
        for (size_t a = 0; a < n_channels; a++) {
            m->sum[a] += x[a];
            for (size_t b = 0; b < n_channels; b++)
                m->products[a][b] += x[a] * x[b];
        }
    m->n_frames += n_frames;
}

static double
covariance(const fold_moments *m, size_t a, size_t b)
{
    return m->n_frames ? m->products[a][b] - m->sum[a] * m->sum[b] / (double)m->n_frames : 0;
}

/* Each channel by its covariance with the loudest one. */
void
fold_weigh(const fold_moments *m, double *weights)
{
    size_t n_channels = m->n_channels, loudest = 0;
    for (size_t c = 1; c < n_channels; c++)
        if (covariance(m, c, c) > covariance(m, loudest, loudest))
            loudest = c;
    double total = 0;
    for (size_t c = 0; c < n_channels; c++)
        total += fabs(covariance(m, loudest, c));
    for (size_t c = 0; c < n_channels; c++)
        weights[c] = total > 0 ? covariance(m, loudest, c) / total : 1 / (double)n_channels;
}

void
fold_in_place(double *samples, size_t n_frames, size_t n_channels, const double *weights)
{
    for (size_t i = 0; i < n_frames; i++) {
        double sum = 0;
        for (size_t c = 0; c < n_channels; c++)
            sum += weights[c] * samples[i * n_channels + c];
        samples[i] = sum;
    }
}
