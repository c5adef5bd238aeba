/* The vector loops at both widths, and the synthesis that is built on them. */
#include "support/check.h"

#include <string.h>

#include "base/memory.h"
#include "dsp/wavetable.h"
#include "support/signals.h"

enum {
    ROOM = 8192,
    N = 37, /* not whole lanes */
    OUT = 512
};

typedef struct {
    float near[6][OUT], same[4][OUT];
} results;

static void
run_loops(const eve_vector_ops *ops, const float *x, results *r)
{
    const float *const rows[] = {x + 1,    x + 301,  x + 602,  x + 903,
                                 x + 1204, x + 1505, x + 1806, x + 2107};
    const eve_complex *z[EVE_AVERAGE_TAPS];
    for (size_t i = 0; i < EVE_AVERAGE_TAPS; i++)
        z[i] = (const eve_complex *)rows[i];
    ops->crossfade(r->near[0], rows[0], rows[1], rows[2], 0.5f, N);
    ops->mix(r->near[1], rows, rows + 4, N);
    ops->times_minus((eve_complex *)r->near[2], z[0], z[1], z[2], 0.5f, N);
    ops->cubic((eve_complex *)r->near[3], z, 0.3f, N);
    ops->average((eve_complex *)r->near[4], z, rows[5], 1.4f, N);
    ops->interpolate(r->near[5], x, x + 4096, 0x12345678, 0x123456789, N);
    eve_powers powers = ops->powers(z[0], z[1], z[2], N);
    r->near[0][0] = powers.plain;
    r->near[0][1] = powers.multiplied;

    eve_products products = ops->products(rows[0], rows[1], 40);
    memcpy(r->same[0], &products, sizeof products);
    ops->decimate(r->same[1], rows[0], 48, rows[1], 17, EVE_TILE);
    ops->correlate(r->same[2], rows[0], 2 * EVE_LAG_GROUP);
    const eve_weighing weighings[] = {{rows[0], rows[1], rows[2]}, {rows[3], rows[4], rows[5]}};
    ops->weigh(r->same[3], r->same[3] + OUT / 2, weighings, 2, EVE_TILE);
}

static void
both_widths_agree(void **state)
{
    (void)state;
    if (!eve_vector_ops_avx2())
        skip();
    static results narrow, wide;
    float *x = test_noise(ROOM, 1, 1);
    run_loops(eve_vector_ops_portable(), x, &narrow);
    run_loops(eve_vector_ops_avx2(), x, &wide);
    for (size_t i = 0; i < EVE_COUNT(wide.near); i++)
        assert_between(test_change_db(narrow.near[i], wide.near[i], N), -400, -110);
    assert_memory_equal(narrow.same, wide.same, sizeof wide.same);
    free(x);
}

static void
the_trackers_loops_follow_their_definitions(void **state)
{
    (void)state;
    static results r;
    float *x = test_noise(ROOM, 1, 2);
    run_loops(eve_vector_ops_portable(), x, &r);
    for (size_t i = 0; i < EVE_TILE; i++) {
        double sum = 0;
        for (size_t k = 0; k < 48; k++)
            sum += x[1 + i % 4 * 48 + k] * x[301 + i * 17 / 4 + k];
        assert_near(r.same[1][i], sum, 1e-4);
    }
    for (size_t lag = 0; lag < 2 * EVE_LAG_GROUP; lag++) {
        double sum = 0;
        for (size_t i = 0; i < EVE_TILE; i++)
            sum += x[1 + i] * x[1 + i + lag];
        assert_near(r.same[2][lag], sum, 1e-4);
    }
    free(x);
}

/* Plays harmonic 5 moved by `offset` of the pitch, while the size changes. Returns the error. */
static double
played_error_db(eve_cycle_kit *kit, double offset)
{
    const double quarter = 25.3, cycles_per_mark = 1.0 / EVE_MARKS_PER_CYCLE;
    const int64_t n_marks = 80, ahead = kit->stride == 1 ? 1 : 4;
    size_t n = (size_t)(quarter * (double)n_marks);
    float *played = test_silence(n + 1), *wanted = test_silence(n);
    eve_wavetable *table = eve_wavetable_new(kit);
    for (int64_t mark = -kit->stride; mark < n_marks + ahead; mark += kit->stride) {
        eve_complex *harmonics = eve_wavetable_harmonics(table);
        memset(harmonics, 0, 4 * sizeof *harmonics);
        harmonics[4] =
            eve_complex_polar(0.5f, (float)(EVE_TAU * offset * cycles_per_mark * (double)mark));
        eve_wavetable_push(table, &kit->sizes[3 + (mark + 2) / 14 % 3], 5);
        double from = quarter * (double)(mark - ahead);
        if (mark >= ahead)
            eve_wavetable_play(table, mark - ahead, from,
                               quarter * (double)(mark - ahead + kit->stride),
                               played + eve_ceil(from));
    }
    for (size_t i = 0; i < n; i++)
        wanted[i] = (float)cos(EVE_TAU * (5 + offset) * cycles_per_mark * (double)i / quarter);
    double error_db = test_change_db(wanted, played, n);
    free(played);
    free(wanted);
    eve_wavetable_free(table);
    eve_cycle_kit_free(kit);
    return error_db;
}

static void
either_stride_plays_harmonics_and_sub_harmonics(void **state)
{
    (void)state;
    static const double cases[][2] = {{0, -55}, {0.2, -37}, {-1 / 3.0, -31}, {0.5, -24}};
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        assert_between(played_error_db(eve_cycle_kit_new(256), cases[i][0]), -400, cases[i][1]);
        assert_between(played_error_db(eve_cycle_kit_new_sparse(256), cases[i][0]), -400,
                       cases[i][1]);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_widths_agree),
        cmocka_unit_test(the_trackers_loops_follow_their_definitions),
        cmocka_unit_test(either_stride_plays_harmonics_and_sub_harmonics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
