/* As in Praat's tracker, a candidate earns its correlation, "unvoiced" earns a
 * threshold that rises in quiet columns, and jumps and changes of voicing cost. */
#include "voice/pitch/viterbi.h"

#include <assert.h>
#include <string.h>

#include "dsp/maths.h"
#include "eve.h"

typedef struct {
    float threshold;   /* the correlation at which voiced and unvoiced are level */
    float jump_cost;   /* for each octave between one column and the next */
    float switch_cost; /* for a change of voicing */
} costs;

static const costs studio_costs = {.threshold = 0.45f, .jump_cost = 1.5f, .switch_cost = 1.0f};
static const costs live_costs = {.threshold = 0.58f, .jump_cost = 1.0f, .switch_cost = 0.45f};

#define MIN_CORRELATION 0.25f /* of a candidate */

/* Notes above the range are candidates too, or they would be read an octave low. */
#define SHORTEST_LAG 3
#define MOST_COSINE 0.99f /* keeps a sine that divides away from 0 */
#define FLAT_RATIO 1.03   /* how far below the range a pitch may stray: half a semitone */
#define SPARE_LAGS 5      /* past the longest candidate, to locate its peak */

/* For each octave down from the reference, since multiples of a period match as well as it. */
#define OCTAVE_COST 0.02f
#define REFERENCE_LAG 50.0f

/* For matching no better than a shorter lag does. To escape it a lag must beat the shorter ones by
 * a margin, plus a share of what it lacks of a perfect match: in a noisy column small differences
 * mean nothing. */
#define REPEAT_COST 0.15f
#define MIN_MARGIN 0.03f
#define MARGIN_SHARE 0.5f

#define COST_PER_DB 0.04f /* of doubt */
/* A voice must match better than the mains do, by this share of what they lack. */
#define HUM_MARGIN_SHARE 0.3f
/* Hum is seldom just multiples of its fourth harmonic or a higher one, and then not this clean. */
#define HIGH_HUM_LAG 57.0f /* about 190 Hz */
#define MOST_HIGH_HUM 0.995f

/* A resonance makes breath and hiss match over a cycle or two, but only a note does so over the
 * many cycles that fit in this lag. */
#define RINGING_LAG 40.0f
#define LONGEST_RINGING_PERIOD 14.0f /* about 800 Hz */

void
eve_viterbi_init(eve_viterbi *path, bool live, double rate_hz, size_t column_hops)
{
    path->live = live;
    path->min_lag = (size_t)(rate_hz / EVE_MAX_F0_HZ);
    path->max_lag = eve_min_size((size_t)(FLAT_RATIO * rate_hz / EVE_MIN_F0_HZ),
                                 EVE_CORRELATION_LAGS - SPARE_LAGS);
    for (size_t lag = SHORTEST_LAG; lag <= path->max_lag; lag++)
        path->octaves[lag] = (float)log2((double)lag / REFERENCE_LAG);
    eve_doubt_init(&path->doubt, live, rate_hz, column_hops);
    eve_viterbi_reset(path);
}

void
eve_viterbi_reset(eve_viterbi *path)
{
    memset(path->columns, 0, sizeof path->columns);
    for (size_t i = 0; i < EVE_VITERBI_COLUMNS; i++)
        path->columns[i].n_states = 1;
    path->newest = path->best = 0;
    path->scores[0] = path->understudy[0] = 0;
    eve_doubt_reset(&path->doubt);
}

void
eve_viterbi_hand_over(eve_viterbi *path)
{
    memcpy(path->scores, path->understudy, sizeof path->scores);
    memset(path->understudy, 0, sizeof path->understudy);
}

static float
excess(float x)
{
    return x > 0 ? x : 0;
}

/* Keep the candidates in order of merit, dropping the worst when there are too many. */
static void
insert_candidate(eve_viterbi_column *column, float lag, float octave, float merit)
{
    if (column->n_states < EVE_VITERBI_STATES)
        column->n_states++;
    else if (merit <= column->merit[EVE_VITERBI_STATES - 1])
        return;
    size_t at = column->n_states - 1;
    for (; at > 1 && column->merit[at - 1] < merit; at--) {
        column->lag[at] = column->lag[at - 1];
        column->octave[at] = column->octave[at - 1];
        column->merit[at] = column->merit[at - 1];
    }
    column->lag[at] = lag;
    column->octave[at] = octave;
    column->merit[at] = merit;
}

typedef struct {
    float lag, height;
} peak;

/* The top of the parabola through r[at] and its neighbours. */
static peak
peak_at(const float *r, size_t at)
{
    float slope = (r[at + 1] - r[at - 1]) / 2;
    float offset = slope / ((r[at] - r[at - 1]) + (r[at] - r[at + 1]));
    return (peak){(float)at + offset, r[at] + slope * offset / 2};
}

/* The top of the cosine through them: a parabola falls short on a period of a few samples. */
static peak
sharp_peak_at(const float *r, size_t at)
{
    float step =
        acosf(eve_clampf((r[at - 1] + r[at + 1]) / (2 * r[at]), -MOST_COSINE, MOST_COSINE));
    float sine = (r[at + 1] - r[at - 1]) / (2 * sinf(step));
    return (peak){(float)at + atanf(sine / r[at]) / step,
                  fminf(sqrtf(r[at] * r[at] + sine * sine), 1)};
}

/* The height of a short period's peak many cycles on. */
static float
lasting_height(const float *r, float lag)
{
    float cycles = floorf(RINGING_LAG / lag);
    size_t at = (size_t)(cycles * lag);
    at += r[at + 1] > r[at];
    if (r[at] <= MIN_CORRELATION || r[at] <= r[at - 1] || r[at] < r[at + 1])
        return r[at];
    return sharp_peak_at(r, at).height;
}

/* List the lags of the peaks, and count them. Few lags are peaks, and a branch on each could not be
 * predicted, so they are flagged in a vector loop and then passed over a word at a time. */
EVE_CLONED static size_t
list_peaks(const float *restrict r, size_t max_lag, uint8_t *restrict peaks)
{
    uint8_t flags[EVE_CORRELATION_LAGS] = {0};
    for (size_t lag = SHORTEST_LAG; lag <= max_lag; lag++)
        flags[lag] = (r[lag] > MIN_CORRELATION) & (r[lag] > r[lag - 1]) & (r[lag] >= r[lag + 1]);
    size_t n_peaks = 0;
    uint64_t word;
    for (size_t first = 0; first < EVE_CORRELATION_LAGS; first += sizeof word) {
        memcpy(&word, flags + first, sizeof word);
        if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
            word = __builtin_bswap64(word);
        for (; word != 0; word &= word - 1)
            peaks[n_peaks++] = (uint8_t)(first + (size_t)__builtin_ctzll(word) / 8);
    }
    return n_peaks;
}

static void
find_candidates(const eve_viterbi *path, eve_viterbi_column *column)
{
    const float *r = column->match.by_lag;
    uint8_t peaks[EVE_CORRELATION_LAGS];
    size_t n_peaks = list_peaks(r, path->max_lag, peaks);
    column->n_states = 1;
    float best_shorter = 0;
    for (size_t i = 0; i < n_peaks; i++) {
        peak p = peaks[i] <= path->min_lag ? sharp_peak_at(r, peaks[i]) : peak_at(r, peaks[i]);
        float height =
            p.lag < LONGEST_RINGING_PERIOD ? fminf(p.height, lasting_height(r, p.lag)) : p.height;
        float octave =
            path->octaves[peaks[i]] + (p.lag / (float)peaks[i] - 1) * (float)(1 / log(2));
        float margin = MIN_MARGIN + MARGIN_SHARE * excess(1 - height);
        float repeat = eve_clampf(1 - (p.height - best_shorter) / margin, 0, 1);
        insert_candidate(column, p.lag, octave,
                         height - OCTAVE_COST * octave - REPEAT_COST * repeat);
        best_shorter = p.height > best_shorter ? p.height : best_shorter;
    }
}

/* What "unvoiced" earns if the column's likeliest candidate is hum. */
static float
hum_merit(const eve_viterbi_column *column, float hum)
{
    hum += HUM_MARGIN_SHARE * (1 - hum);
    if (column->lag[1] < HIGH_HUM_LAG && hum > MOST_HIGH_HUM)
        hum = MOST_HIGH_HUM;
    /* What a high candidate gains for its octave, hum at that harmonic gains too. */
    return hum + OCTAVE_COST * excess(-column->octave[1]);
}

static float
unvoiced_merit(eve_viterbi *path, const costs *cost, const eve_correlation *match,
               const eve_viterbi_column *column, float hum)
{
    size_t lag = column->n_states > 1 ? (size_t)column->lag[1] : 0;
    float merit =
        cost->threshold + COST_PER_DB * eve_doubt_db(&path->doubt, match, &column->match, lag);
    bool may_hum = hum > 0 && lag > 0 && !eve_doubt_hisses(match, &column->match);
    return may_hum ? fmaxf(merit, hum_merit(column, hum)) : merit;
}

/* Carry scores from the last column to this one, noting where each state is best reached from.
 * Returns the best state. */
EVE_CLONED static size_t
link_columns(const costs *cost, const eve_viterbi_column *last, const eve_viterbi_column *column,
             float *scores, uint8_t *from)
{
    float tops[EVE_VITERBI_STATES], leaving[EVE_VITERBI_STATES];
    int32_t sources[EVE_VITERBI_STATES] = {0};
    static const float to_voiced[EVE_VITERBI_STATES] = {0, 1, 1, 1, 1, 1, 1, 1};
    for (size_t state = 0; state < EVE_VITERBI_STATES; state++) {
        tops[state] = scores[0] - to_voiced[state] * cost->switch_cost;
        leaving[state] = (1 - to_voiced[state]) * cost->switch_cost;
    }
    for (int32_t i = 1; i < (int32_t)last->n_states; i++) {
#pragma GCC unroll 1
        for (size_t state = 0; state < EVE_VITERBI_STATES; state++) {
            float jump = cost->jump_cost * fabsf(column->octave[state] - last->octave[i]);
            float score = scores[i] - (to_voiced[state] * jump + leaving[state]);
            sources[state] = score > tops[state] ? i : sources[state];
            tops[state] = score > tops[state] ? score : tops[state];
        }
    }
    size_t best = 0;
    for (size_t state = 0; state < column->n_states; state++) {
        tops[state] += column->merit[state];
        from[state] = (uint8_t)sources[state];
        best = tops[state] > tops[best] ? state : best;
    }
    for (size_t state = 0; state < EVE_VITERBI_STATES; state++)
        scores[state] = tops[state] - tops[best];
    return best;
}

void
eve_viterbi_extend(eve_viterbi *path, const eve_correlation *match, float hum)
{
    const costs *cost = path->live ? &live_costs : &studio_costs;
    const eve_viterbi_column *last = &path->columns[path->newest];
    path->newest = (path->newest + 1) % EVE_VITERBI_COLUMNS;
    eve_viterbi_column *column = &path->columns[path->newest];
    eve_correlation_measure(match, &column->match);
    find_candidates(path, column);
    column->merit[0] = unvoiced_merit(path, cost, match, column, hum);
    /* The understudy soon agrees, and then needs no search of its own. */
    bool agrees = true;
    for (size_t state = 0; state < last->n_states; state++)
        agrees &= path->understudy[state] == path->scores[state];
    if (!agrees)
        link_columns(cost, last, column, path->understudy, column->from);
    path->best = link_columns(cost, last, column, path->scores, column->from);
    if (agrees)
        memcpy(path->understudy, path->scores, sizeof path->scores);
}

eve_viterbi_choice
eve_viterbi_choose(const eve_viterbi *path, size_t age)
{
    assert(age < EVE_VITERBI_COLUMNS);
    size_t slot = path->newest, state = path->best;
    for (size_t i = 0; i < age; i++) {
        state = path->columns[slot].from[state];
        slot = (slot == 0 ? EVE_VITERBI_COLUMNS : slot) - 1;
    }
    const eve_viterbi_column *column = &path->columns[slot];
    assert(state < column->n_states);
    if (state == 0)
        return (eve_viterbi_choice){0, 0};
    return (eve_viterbi_choice){eve_correlation_refine(&column->match, column->lag[state]),
                                column->merit[state] + OCTAVE_COST * column->octave[state]};
}
