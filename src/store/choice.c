/* Farthest-point sampling: start in the middle, then always add the exemplar that is least like
 * any chosen so far. Wherever that stops, the choice covers the style evenly. */
#include "store/choice.h"

#include "dsp/maths.h"
#include "exemplar/packed/fields.h"

/* The whole range of dynamics, or of attack, counts as this many octaves: a note can be transposed,
 * but not made louder in timbre or harsher. */
#define PLAYING_OCTAVES 2.0
/* Closer exemplars add loading time and little else. The installed styles are spaced at half an
 * octave, which is the widest gap that this leaves. */
#define MIN_GAP_OCTAVES 0.25

eve_candidate
eve_candidate_at(int64_t id, int64_t n_bytes, double f0_hz, double dynamics, double attack)
{
    /* A pitchless exemplar lands at 1 Hz, far from all that have a pitch. */
    return (eve_candidate){
        .id = id,
        .n_bytes = (int64_t)eve_clamp((double)n_bytes, 0, EVE_STORE_MAX_ANALYSIS_BYTES),
        .octaves = log2(eve_clamp(f0_hz, 1, EVE_STORE_MAX_F0_HZ)),
        .dynamics = PLAYING_OCTAVES * eve_clamp(dynamics, 0, 1),
        .attack = PLAYING_OCTAVES * eve_clamp(attack, 0, 1),
        .gap = INFINITY,
    };
}

static double
squared_distance(const eve_candidate *a, const eve_candidate *b)
{
    double pitch = a->octaves - b->octaves, dynamics = a->dynamics - b->dynamics;
    double attack = a->attack - b->attack;
    return pitch * pitch + dynamics * dynamics + attack * attack;
}

/* NULL if all that would fit are close to one already chosen. */
static eve_candidate *
farthest_after(const eve_candidate *latest, eve_candidate *candidates, size_t n, int64_t bytes_left)
{
    eve_candidate *farthest = NULL;
    double widest = MIN_GAP_OCTAVES * MIN_GAP_OCTAVES;
    for (eve_candidate *c = candidates; c < candidates + n; c++) {
        double gap = squared_distance(c, latest);
        if (gap < c->gap)
            c->gap = gap;
        if (c->gap > widest && c->n_bytes <= bytes_left) {
            widest = c->gap;
            farthest = c;
        }
    }
    return farthest;
}

void
eve_choose(eve_candidate *candidates, size_t n)
{
    int64_t n_bytes = 0;
    for (size_t i = 0; i < n; i++)
        n_bytes += candidates[i].n_bytes;
    if (n <= EVE_CHOICE_MAX_EXEMPLARS && n_bytes <= EVE_CHOICE_MAX_BYTES) {
        for (size_t i = 0; i < n; i++)
            candidates[i].chosen = true;
        return;
    }
    int64_t bytes_left = EVE_CHOICE_MAX_BYTES;
    eve_candidate *next = &candidates[n / 2];
    for (size_t n_chosen = 0; next && n_chosen < EVE_CHOICE_MAX_EXEMPLARS; n_chosen++) {
        next->chosen = true;
        bytes_left -= next->n_bytes;
        next = farthest_after(next, candidates, n, bytes_left);
    }
}
