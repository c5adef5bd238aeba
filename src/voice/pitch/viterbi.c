/* As in Praat's tracker, a candidate earns its correlation, "unvoiced" earns a
 * threshold that rises in quiet columns, and jumps and changes of voicing cost. */
#include "voice/pitch/viterbi.h"

#include <string.h>

#include "dsp/maths.h"
#include "eve.h"

typedef struct {
    float threshold;   /* the correlation at which voiced and unvoiced are level */
    float octave_cost; /* for each octave down, since multiples of a period match as well as it */
    float repeat_cost; /* for matching no better than a shorter lag does */
    float jump_cost;   /* for each octave between one column and the next */
    float switch_cost; /* for a change of voicing */
    float fall_db;     /* how far below the moments around a column may be before it is in doubt */
} costs;

static const costs studio_costs = {0.45f, 0.02f, 0.15f, 1.5f, 1.0f, 2};
static const costs live_costs = {0.58f, 0.02f, 0.15f, 1.0f, 0.45f, 6};

#define MIN_CORRELATION 0.25f
#define REFERENCE_LAG 50.0f /* where the octave cost is 0 */

/* To escape the repeat cost a lag must beat the shorter ones by this, plus a share of what it
 * lacks of a perfect match: in a noisy column small differences mean nothing. */
#define MIN_MARGIN 0.03f
#define MARGIN_SHARE 0.5f

/* Each dB past one of these limits adds to the score of "unvoiced". */
#define QUIET_DB 22.0f    /* below recent singing: reverberation, hum, a neighbour's voice */
#define HISS_DB 6.0f      /* of the band below the whole input: fricatives */
#define FLOOR_DB (-100.f) /* of full scale: rounding errors, which can be periodic */
#define COST_PER_DB 0.04f
#define FORGET_DB_PER_S 2.0f

/* A fall in level marks a closure, or the room ringing on. But singers also drop suddenly to piano,
 * so a fall alone must not silence a clear voice. */
#define FALL_DB_PER_S 40.0f
#define MAX_FALL_DOUBT_DB 12.0f

void
eve_viterbi_init(eve_viterbi *path, bool live, double rate_hz, double column_s)
{
    path->live = live;
    path->column_s = (float)column_s;
    path->min_lag = (size_t)(rate_hz / EVE_MAX_F0_HZ);
    path->max_lag =
        eve_min_size((size_t)(1.03 * rate_hz / EVE_MIN_F0_HZ), EVE_CORRELATION_LAGS - 5);
    eve_viterbi_reset(path);
}

void
eve_viterbi_reset(eve_viterbi *path)
{
    memset(path->columns, 0, sizeof path->columns);
    for (size_t i = 0; i < EVE_VITERBI_COLUMNS; i++)
        path->columns[i].n_states = 1;
    path->newest = path->best = 0;
    path->voice_db = path->peak_db = FLOOR_DB;
}

static float
excess(float x)
{
    return x > 0 ? x : 0;
}

static float
decibels(float power)
{
    return 4.3429448f * logf(power + 1e-20f); /* 10 / ln 10 */
}

/* Keep the candidates in order of score, dropping the worst when there are too many. */
static void
insert_candidate(eve_viterbi_column *column, float lag, float octave, float score)
{
    if (column->n_states < EVE_VITERBI_STATES)
        column->n_states++;
    else if (score <= column->score[EVE_VITERBI_STATES - 1])
        return;
    size_t at = column->n_states - 1;
    for (; at > 1 && column->score[at - 1] < score; at--) {
        column->lag[at] = column->lag[at - 1];
        column->octave[at] = column->octave[at - 1];
        column->score[at] = column->score[at - 1];
    }
    column->lag[at] = lag;
    column->octave[at] = octave;
    column->score[at] = score;
}

static void
find_candidates(const eve_viterbi *path, const costs *cost, eve_viterbi_column *column)
{
    const float *r = column->match.by_lag;
    /* Listed first and without branches, which could not be predicted. */
    uint8_t peaks[EVE_CORRELATION_LAGS] = {0};
    size_t n_peaks = 0;
    for (size_t lag = path->min_lag; lag <= path->max_lag; lag++) {
        peaks[n_peaks] = (uint8_t)lag;
        n_peaks +=
            (size_t)((r[lag] > MIN_CORRELATION) & (r[lag] > r[lag - 1]) & (r[lag] >= r[lag + 1]));
    }
    column->n_states = 1;
    float best_shorter = 0;
    for (size_t i = 0; i < n_peaks; i++) {
        size_t at = peaks[i];
        float slope = (r[at + 1] - r[at - 1]) / 2;
        float offset = slope / ((r[at] - r[at - 1]) + (r[at] - r[at + 1]));
        float lag = (float)at + offset, height = r[at] + slope * offset / 2;
        float octave = log2f(lag / REFERENCE_LAG);
        float margin = MIN_MARGIN + MARGIN_SHARE * excess(1 - height);
        float repeat = eve_clampf(1 - (height - best_shorter) / margin, 0, 1);
        insert_candidate(column, lag, octave,
                         height - cost->octave_cost * octave - cost->repeat_cost * repeat);
        best_shorter = height > best_shorter ? height : best_shorter;
    }
}

static float
unvoiced_score(eve_viterbi *path, const costs *cost, const eve_correlation *match,
               const eve_viterbi_column *column)
{
    /* Under the likeliest period's window: a shorter one would see the gaps between low pulses. */
    size_t lag = column->n_states > 1 ? (size_t)column->lag[1] : 0;
    float level_db = decibels(column->match.energy[lag] / match->length[lag]);
    float hiss_db = decibels(column->match.full_power * match->length[0] / column->match.energy[0]);
    /* Levels are remembered up to full scale only, so that a glitch is soon forgotten. */
    path->voice_db -= FORGET_DB_PER_S * path->column_s;
    if (path->best != 0 && level_db > path->voice_db)
        path->voice_db = eve_clampf(level_db, FLOOR_DB, 0);
    float latest_db = eve_clampf(decibels(column->match.latest_power), FLOOR_DB, 0);
    path->peak_db = latest_db + excess(path->peak_db - FALL_DB_PER_S * path->column_s - latest_db);
    float doubt_db = excess(path->voice_db - level_db - QUIET_DB) +
                     eve_clampf(path->peak_db - level_db - cost->fall_db, 0, MAX_FALL_DOUBT_DB) +
                     excess(hiss_db - HISS_DB) + excess(FLOOR_DB - level_db);
    return cost->threshold + COST_PER_DB * doubt_db;
}

/* Add to each state's own score that of the best way to reach it. Returns the best state. */
static size_t
link_columns(const costs *cost, const eve_viterbi_column *last, eve_viterbi_column *column)
{
    size_t best = 0;
    for (size_t state = 0; state < column->n_states; state++) {
        float top = last->score[0] - (state == 0 ? 0 : cost->switch_cost);
        size_t from = 0;
        for (size_t i = 1; i < last->n_states; i++) {
            float jump = cost->jump_cost * fabsf(column->octave[state] - last->octave[i]);
            float score = last->score[i] - (state == 0 ? cost->switch_cost : jump);
            from = score > top ? i : from;
            top = score > top ? score : top;
        }
        column->score[state] += top;
        column->from[state] = (uint8_t)from;
        if (column->score[state] > column->score[best])
            best = state;
    }
    float top = column->score[best];
    for (size_t state = 0; state < column->n_states; state++)
        column->score[state] -= top;
    return best;
}

void
eve_viterbi_extend(eve_viterbi *path, const eve_correlation *match)
{
    const costs *cost = path->live ? &live_costs : &studio_costs;
    const eve_viterbi_column *last = &path->columns[path->newest];
    path->newest = (path->newest + 1) % EVE_VITERBI_COLUMNS;
    eve_viterbi_column *column = &path->columns[path->newest];
    eve_correlation_measure(match, &column->match);
    find_candidates(path, cost, column);
    column->score[0] = unvoiced_score(path, cost, match, column);
    path->best = link_columns(cost, last, column);
}

float
eve_viterbi_period(const eve_viterbi *path, size_t age)
{
    size_t slot = path->newest, state = path->best;
    for (size_t i = 0; i < age; i++) {
        state = path->columns[slot].from[state];
        slot = (slot == 0 ? EVE_VITERBI_COLUMNS : slot) - 1;
    }
    const eve_viterbi_column *column = &path->columns[slot];
    return state == 0 ? 0 : eve_correlation_refine(&column->match, column->lag[state]);
}
