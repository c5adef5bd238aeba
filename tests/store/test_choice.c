/* A large style loads as a bounded choice that still covers it. */
#include <stdio.h>

#include "dsp/random.h"
#include "exemplar/style.h"
#include "store/choice.h"
#include "store/sample.h"
#include "support/check.h"
#include "support/signals.h"

static size_t
count_chosen(const eve_candidate *candidates, size_t n, int64_t *n_bytes)
{
    size_t n_chosen = 0;
    *n_bytes = 0;
    for (size_t i = 0; i < n; i++) {
        n_chosen += candidates[i].chosen;
        *n_bytes += candidates[i].chosen ? candidates[i].n_bytes : 0;
    }
    return n_chosen;
}

static void
a_small_style_loads_whole(void **state)
{
    (void)state;
    eve_candidate same[65];
    int64_t n_bytes;
    for (size_t n = 64; n <= 65; n++) {
        for (size_t i = 0; i < n; i++)
            same[i] = eve_candidate_at(0, 250000, 200, 0, 0);
        eve_choose(same, n);
        assert_int_equal(count_chosen(same, n, &n_bytes), n == 64 ? 64 : 1);
    }
}

static void
the_choice_is_bounded_for_any_style(void **state)
{
    (void)state;
    eve_random random = eve_random_seeded(1);
    eve_candidate candidates[500];
    for (int round = 0; round < 100; round++) {
        size_t n = 1 + eve_random_below(&random, 500);
        double largest = exp(eve_random_between(&random, log(1e3), log(16e6)));
        for (size_t i = 0; i < n; i++)
            candidates[i] = eve_candidate_at(0, (int64_t)eve_random_between(&random, 1, largest),
                                             3.0 * (double)i, eve_random_between(&random, 0, 1),
                                             eve_random_between(&random, 0, 1));
        eve_choose(candidates, n);
        int64_t n_bytes;
        assert_in_range(count_chosen(candidates, n, &n_bytes), 1, 64);
        assert_in_range(n_bytes, 1, 16000000);
    }
}

/* 36 semitones at three dynamics and two attacks. */
static void
an_instrument_keeps_every_way_of_playing(void **state)
{
    (void)state;
    eve_candidate notes[36][6];
    for (int pitch = 0; pitch < 36; pitch++)
        for (int way = 0; way < 6; way++)
            notes[pitch][way] = eve_candidate_at(0, 300000, 82 * exp2(pitch / 12.0),
                                                 0.2 + 0.3 * (way % 3), way < 3 ? 0.1 : 0.8);
    eve_choose(&notes[0][0], 36 * 6);
    for (int way = 0; way < 6; way++) {
        for (int pitch = 0; pitch < 36; pitch++) {
            int semitones = 36;
            for (int other = 0; other < 36; other++)
                if (notes[other][way].chosen && abs(other - pitch) < semitones)
                    semitones = abs(other - pitch);
            assert_in_range(semitones, 0, 4);
        }
    }
}

static void
a_thousand_exemplars_load_as_a_few(void **state)
{
    (void)state;
    eve_db *db;
    assert_ok(eve_db_open("big.db", EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL));
    assert_ok(eve_db_begin(db, NULL));
    for (int i = 0; i < 1000; i++) {
        /* Shuffled over three octaves from 90 Hz, and one pitchless. */
        eve_exemplar *exemplar = sample_exemplar(i ? 90 * exp2(i * 617 % 1000 * 0.003) : 0, 0.2, 1);
        char name[16];
        snprintf(name, sizeof name, "%d", i);
        assert_ok(eve_db_add(db, exemplar, name, "growl", NULL, 0, NULL));
        eve_exemplar_free(exemplar);
    }
    assert_ok(eve_db_commit(db, NULL));
    eve_style *style;
    assert_ok(eve_db_load_style(db, "growl", &style, NULL));
    eve_db_close(db);
    size_t n = style->n_exemplars;
    assert_in_range(n, 8, 14);
    assert_int_equal(style->exemplars[0]->info.n_f0, 0);
    assert_between(test_cents(style->exemplars[1]->character.f0_hz, 90), 0, 300);
    assert_between(test_cents(720, style->exemplars[n - 1]->character.f0_hz), 0, 300);
    for (size_t i = 2; i < n; i++)
        assert_between(test_cents(style->exemplars[i]->character.f0_hz,
                                  style->exemplars[i - 1]->character.f0_hz),
                       300, 600);
    eve_style_free(style);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_style_loads_whole),
        cmocka_unit_test(the_choice_is_bounded_for_any_style),
        cmocka_unit_test(an_instrument_keeps_every_way_of_playing),
        scratch_test(a_thousand_exemplars_load_as_a_few),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
