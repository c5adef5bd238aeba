#include "models/bank.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dsp/wavetable.h"
#include "voice/harmonics.h"

enum {
    AVERAGE_REACH = EVE_AVERAGE_TAPS / 2 * EVE_MARKS_PER_CYCLE, /* in marks */
    AVERAGE_STRIDE = 2,
    MOST_SPECTRA = 2 * AVERAGE_REACH / AVERAGE_STRIDE + 1
};

/* Above this the voice is left as it is: it is faint breath there, at the edge of hearing. */
static const double TOP_HZ = 16000;
/* The share of their rate up to which points can be played. */
static const double USABLE_BAND = 0.41;
/* The window of two periods keeps all of a harmonic's power but only 3/4 of noise's. */
static const float SCATTER_WEIGHT = 1.4f;
static const float MOST_HOLDING_GAIN = 3;

typedef struct {
    eve_harmonics *analyser;
    eve_wavetable *synthesiser;
    eve_complex *spectra; /* a ring of the marks' bins */
    float *change;        /* what to add to the voice in the current stride */
} channel;

_Static_assert(MOST_SPECTRA > AVERAGE_REACH, "a live average reads that many marks back");

struct eve_bank {
    const eve_input *input;
    eve_bank_shape *shape;
    void *model;
    eve_cycle_kit *kit;
    bool averaging;
    int64_t reach; /* how far that looks ahead: AVERAGE_REACH or 0 */
    double top_hz, points_per_frame;

    eve_marks marks;
    int64_t newest_mark;
    int64_t playing;                /* the mark at which the current stride begins */
    int64_t first_frame, end_frame; /* of that stride */
    const eve_cycle_size *measured_size, *played_size;

    size_t n_spectra, spectrum_room;
    size_t n_bins[MOST_SPECTRA]; /* those in use in each spectrum; the rest are 0 */
    channel channels[EVE_MAX_CHANNELS];
    eve_complex *guide, *averaged;
    const float *average_shares;
};

static bool
init_channel(const eve_bank *bank, channel *c)
{
    c->analyser = eve_harmonics_new(bank->kit);
    c->synthesiser = eve_wavetable_new(bank->kit);
    c->spectra = eve_calloc_aligned(bank->n_spectra * bank->spectrum_room, sizeof *c->spectra);
    c->change = eve_calloc_aligned(bank->kit->most_points, sizeof *c->change);
    return c->analyser && c->synthesiser && c->spectra && c->change;
}

/* A cycle needs fewer points than frames, as long as what lies above the top does not fold below
 * it. top is a share of the rate. */
static double
points_per_frame(double top)
{
    return fmin(1, fmax(top / USABLE_BAND, 0.5 + top));
}

eve_bank *
eve_bank_new(const eve_input *input, bool averaging, eve_bank_shape *shape, void *model)
{
    eve_bank *bank = calloc(1, sizeof *bank);
    if (!bank)
        return NULL;
    bank->input = input;
    bank->shape = shape;
    bank->model = model;
    bank->averaging = averaging;
    bank->reach = averaging && !input->live ? AVERAGE_REACH : 0;
    bank->n_spectra = averaging ? MOST_SPECTRA : 1;
    bank->top_hz = fmin(TOP_HZ, 0.44 * input->rate_hz);
    bank->points_per_frame = points_per_frame(bank->top_hz / input->rate_hz);
    double longest = bank->points_per_frame * input->rate_hz / EVE_MIN_F0_HZ + 1;
    bank->kit = bank->reach ? eve_cycle_kit_new_sparse(longest) : eve_cycle_kit_new(longest);
    bool ok = bank->kit != NULL;
    if (ok) {
        bank->spectrum_room = bank->kit->most_points / 2 + 2 * EVE_LANES;
        bank->guide = eve_calloc_aligned(bank->spectrum_room, sizeof *bank->guide);
        bank->averaged = eve_calloc_aligned(bank->spectrum_room, sizeof *bank->averaged);
        ok = bank->guide && bank->averaged;
    }
    for (size_t c = 0; ok && c < input->n_channels; c++)
        ok = init_channel(bank, &bank->channels[c]);
    if (ok)
        return bank;
    eve_bank_free(bank);
    return NULL;
}

void
eve_bank_free(eve_bank *bank)
{
    if (!bank)
        return;
    for (size_t c = 0; c < EVE_MAX_CHANNELS; c++) {
        eve_harmonics_free(bank->channels[c].analyser);
        eve_wavetable_free(bank->channels[c].synthesiser);
        free(bank->channels[c].spectra);
        free(bank->channels[c].change);
    }
    eve_cycle_kit_free(bank->kit);
    free(bank->guide);
    free(bank->averaged);
    free(bank);
}

void
eve_bank_average_by(eve_bank *bank, const float *shares)
{
    bank->average_shares = shares;
}

size_t
eve_bank_room(const eve_bank *bank)
{
    return eve_whole_lanes((size_t)(bank->top_hz / EVE_MIN_F0_HZ) + 1 + EVE_LANES);
}

static double
quarter_frames(const eve_bank *bank, double frame)
{
    return bank->input->rate_hz / EVE_MARKS_PER_CYCLE / eve_input_f0_hz(bank->input, frame);
}

static double
frame_of(const eve_bank *bank, int64_t mark)
{
    assert(mark <= bank->newest_mark && mark > bank->newest_mark - EVE_MARKS_KEPT);
    return eve_mark_frame(&bank->marks, mark);
}

static void
set_mark(eve_bank *bank, int64_t mark, double frame)
{
    bank->marks.frames[(size_t)mark % EVE_MARKS_KEPT] = frame;
}

static void
add_stride(eve_bank *bank)
{
    double last = frame_of(bank, bank->newest_mark);
    double before = frame_of(bank, bank->newest_mark - bank->kit->stride);
    double quarter = quarter_frames(bank, last + (last - before) / 2);
    for (int i = 1; i <= bank->kit->stride; i++)
        set_mark(bank, ++bank->newest_mark, last + i * quarter);
}

/* Of the cycle around a mark. */
static double
period_at(const eve_bank *bank, int64_t mark)
{
    return frame_of(bank, mark + 2) - frame_of(bank, mark - 2);
}

/* The mark itself if the voice has arrived for its whole window, else the latest for which it has.
 */
static int64_t
measurable(eve_bank *bank, int64_t mark, int64_t now)
{
    double arrived = (double)(now + (int64_t)bank->input->lookahead_frames - EVE_SINC_REACH - 1);
    while (bank->newest_mark < mark + EVE_MARKS_PER_CYCLE &&
           frame_of(bank, bank->newest_mark) <= arrived)
        add_stride(bank);
    int64_t end = bank->newest_mark;
    while (end > mark + EVE_MARKS_PER_CYCLE || frame_of(bank, end) > arrived)
        end -= bank->kit->stride;
    assert(bank->newest_mark - (end - 2 * EVE_MARKS_PER_CYCLE) < EVE_MARKS_KEPT);
    return end - EVE_MARKS_PER_CYCLE;
}

static size_t
slot_of(const eve_bank *bank, int64_t mark)
{
    assert(mark >= -bank->reach && mark % bank->kit->stride == 0);
    if (!bank->averaging)
        return 0;
    return (size_t)(bank->reach ? (mark + AVERAGE_REACH) / AVERAGE_STRIDE : mark) % MOST_SPECTRA;
}

static eve_complex *
spectrum(const eve_bank *bank, size_t c, size_t slot)
{
    return bank->channels[c].spectra + slot * bank->spectrum_room;
}

static void
measure(eve_bank *bank, int64_t mark, int64_t now)
{
    int64_t centre = measurable(bank, mark, now);
    const eve_cycle_size *size = bank->measured_size = eve_cycle_size_for(
        bank->kit, bank->measured_size, bank->points_per_frame * period_at(bank, centre));
    size_t slot = slot_of(bank, mark), n_bins = size->n_points / 2 + 1;
    for (size_t c = 0; c < bank->input->n_channels; c++) {
        eve_complex *bins = spectrum(bank, c, slot);
        eve_harmonics_measure(bank->channels[c].analyser, &bank->input->voice[c], &bank->marks,
                              centre, size, bins);
        if (bank->n_bins[slot] > n_bins)
            memset(bins + n_bins, 0, (bank->n_bins[slot] - n_bins) * sizeof *bins);
    }
    bank->n_bins[slot] = n_bins;
}

static const eve_complex *
voice_as_one(eve_bank *bank, size_t slot, size_t n_bands)
{
    if (bank->input->n_channels == 1)
        return spectrum(bank, 0, slot) + 1;
    memset(bank->guide, 0, n_bands * sizeof *bank->guide);
    for (size_t c = 0; c < bank->input->n_channels; c++) {
        const eve_complex *voice = spectrum(bank, c, slot) + 1;
        float weight = bank->input->weights[c];
        for (size_t b = 0; b < n_bands; b++) {
            bank->guide[b].re += weight * voice[b].re;
            bank->guide[b].im += weight * voice[b].im;
        }
    }
    return bank->guide;
}

/* Over five cycles around the mark. Live, those before it also stand in for those after. */
static const eve_complex *
averaged(eve_bank *bank, size_t c, int64_t mark, size_t n_bands)
{
    static const int AROUND[] = {-2, -1, 0, 1, 2}, BEHIND[] = {-1, 0, 0, -1, -2};
    const eve_complex *rows[EVE_AVERAGE_TAPS];
    for (size_t i = 0; i < EVE_AVERAGE_TAPS; i++) {
        int64_t other = mark + (bank->reach ? AROUND : BEHIND)[i] * (int64_t)EVE_MARKS_PER_CYCLE;
        rows[i] = spectrum(bank, c, slot_of(bank, other < -bank->reach ? 0 : other)) + 1;
    }
    bank->kit->ops->average(bank->averaged, rows, bank->average_shares, SCATTER_WEIGHT, n_bands);
    return bank->averaged;
}

/* An attack or a decay is over in too few cycles for their gains to average out, so there each mark
 * is brought back towards the voice's own power. Returns the factor. */
static float
hold_power(const eve_bank *bank, const eve_mark *mark, const eve_complex *voice,
           const eve_complex *carrier, const eve_complex *gains)
{
    if (mark->control->haste <= 0)
        return 1;
    eve_powers sums = bank->kit->ops->powers(carrier, gains, voice, mark->n_bands);
    float lost = (sums.plain + 1e-30f) / (sums.multiplied + 1e-30f);
    return fminf(MOST_HOLDING_GAIN, powf(lost, mark->control->haste / 2));
}

/* Give each channel's synthesiser the change that the model wants at a mark. */
static void
shape_mark(eve_bank *bank, int64_t number, int64_t now)
{
    measure(bank, number + bank->reach, now);
    double frame = frame_of(bank, number);
    double period = (frame - frame_of(bank, number - 1)) * EVE_MARKS_PER_CYCLE;
    bank->played_size =
        eve_cycle_size_for(bank->kit, bank->played_size, bank->points_per_frame * period);
    size_t slot = slot_of(bank, number);
    eve_mark mark = {.number = number,
                     .stride = bank->kit->stride,
                     .frame = frame,
                     .f0_hz = bank->input->rate_hz / period,
                     .control = eve_input_control(bank->input, frame)};
    mark.n_bands = (size_t)(bank->top_hz / mark.f0_hz);
    mark.voice = voice_as_one(bank, slot, mark.n_bands);
    const eve_complex *gains = bank->shape(bank->model, &mark);
    for (size_t c = 0; c < bank->input->n_channels; c++) {
        const eve_complex *voice = spectrum(bank, c, slot) + 1;
        eve_wavetable *synthesiser = bank->channels[c].synthesiser;
        const eve_complex *carrier =
            bank->averaging ? averaged(bank, c, number, mark.n_bands) : voice;
        float scale = hold_power(bank, &mark, voice, carrier, gains);
        /* The first mark also stands in for the one before it, which a cubic reads. */
        for (int n_left = number == 0 ? mark.stride : 1; n_left > 0; n_left--) {
            bank->kit->ops->times_minus(eve_wavetable_harmonics(synthesiser), carrier, gains, voice,
                                        scale, mark.n_bands);
            eve_wavetable_push(synthesiser, bank->played_size, mark.n_bands);
        }
    }
}

/* How far the waveforms must be known past the start of a stride. */
static int64_t
marks_ahead(const eve_bank *bank)
{
    return bank->reach ? 2 * AVERAGE_STRIDE : 1;
}

void
eve_bank_start(eve_bank *bank, int64_t frame)
{
    for (size_t c = 0; c < bank->input->n_channels; c++)
        eve_harmonics_forget(bank->channels[c].analyser);
    bank->measured_size = bank->played_size = NULL;
    bank->newest_mark = 0;
    int stride = bank->kit->stride;
    double at = (double)frame;
    for (int64_t mark = 0; mark > -AVERAGE_REACH - 2 * EVE_MARKS_PER_CYCLE; mark -= stride) {
        double quarter = quarter_frames(bank, at);
        for (int i = 0; i <= stride; i++)
            set_mark(bank, mark - i, at - i * quarter);
        at -= stride * quarter;
    }
    for (int64_t mark = -bank->reach; mark < bank->reach; mark += stride)
        measure(bank, mark, frame);
    for (int64_t mark = 0; mark < marks_ahead(bank); mark += stride)
        shape_mark(bank, mark, frame);
    bank->playing = -stride;
    bank->end_frame = frame;
}

static void
play_next_stride(eve_bank *bank)
{
    int64_t mark = bank->playing += bank->kit->stride;
    shape_mark(bank, mark + marks_ahead(bank), bank->end_frame);
    double from = frame_of(bank, mark), to = frame_of(bank, mark + bank->kit->stride);
    for (size_t c = 0; c < bank->input->n_channels; c++)
        eve_wavetable_play(bank->channels[c].synthesiser, mark, from, to, bank->channels[c].change);
    bank->first_frame = bank->end_frame;
    bank->end_frame = eve_ceil(to);
}

EVE_CLONED static void
add(float *restrict out, const float *restrict voice, const float *restrict change, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i] = voice[i] + change[i];
}

void
eve_bank_render(eve_bank *bank, int64_t frame, size_t n_frames, float *const *wet)
{
    for (size_t done = 0; done < n_frames;) {
        int64_t now = frame + (int64_t)done;
        while (now == bank->end_frame)
            play_next_stride(bank);
        size_t n = eve_min_size(n_frames - done, (size_t)(bank->end_frame - now));
        for (size_t c = 0; c < bank->input->n_channels; c++)
            add(wet[c] + done, eve_ring_at(&bank->input->voice[c], now),
                bank->channels[c].change + (now - bank->first_frame), n);
        done += n;
    }
}
