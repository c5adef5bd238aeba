/* Curves from points and from regions, and the spelling of times and regions. */
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

static void
amounts_are_linear_with_steps_and_held_ends(void **state)
{
    (void)state;
    const double times_s[] = {1, 3, 3, 4}, values[] = {0.2, 1, 0.5, 0.1}, *kept;
    eve_curve *curve;
    assert_ok(eve_curve_new(EVE_CURVE_AMOUNT, times_s, values, 4, &curve, NULL));
    const double wanted[][2] = {{-5, 0.2}, {2, 0.6}, {3, 0.5}, {3.5, 0.3}, {99, 0.1}, {NAN, 0.2}};
    for (size_t i = 0; i < EVE_COUNT(wanted); i++)
        assert_near(eve_curve_value(curve, wanted[i][0]), wanted[i][1], 1e-12);
    assert_int_equal(eve_curve_points(curve, NULL, &kept), 4);
    assert_memory_equal(kept, values, sizeof values);
    assert_null(eve_curve_cue_at(curve, 0));
    eve_curve_free(curve);
}

static void
voicing_changes_half_way_between_points(void **state)
{
    (void)state;
    const double times_s[] = {0, 1, 2, 3}, values[] = {0, 200, 300, 0};
    eve_curve *curve;
    assert_ok(eve_curve_new(EVE_CURVE_F0, times_s, values, 4, &curve, NULL));
    const double wanted[][2] = {{0.49, 0}, {0.51, 200}, {1.5, 250}, {2.49, 300}, {2.51, 0}};
    for (size_t i = 0; i < EVE_COUNT(wanted); i++)
        assert_near(eve_curve_value(curve, wanted[i][0]), wanted[i][1], 1e-12);
    eve_curve_free(curve);
}

static void
unsound_points_and_regions_are_refused(void **state)
{
    (void)state;
    const double cases[][4] = {
        {1, 0, 0, 0}, {0, NAN, 0, 0}, {0, INFINITY, 0, 0}, {0, 1, 0, 1.1}, {0, 1, NAN, 0}};
    eve_curve *curve;
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        assert_int_equal(eve_curve_new(EVE_CURVE_AMOUNT, cases[i], cases[i] + 2, 2, &curve, NULL),
                         EVE_ERR_ARG);
        assert_null(curve);
    }
    assert_int_equal(eve_curve_new(EVE_CURVE_F0, NULL, NULL, 0, &curve, NULL), EVE_ERR_ARG);
    const eve_region regions[] = {{2, 1, 1, NULL}, {0, NAN, 1, NULL}, {0, 1, 2, NULL}};
    for (size_t i = 0; i < EVE_COUNT(regions); i++)
        assert_int_equal(eve_curve_from_regions(&regions[i], 1, &curve, NULL), EVE_ERR_ARG);
}

static void
regions_fade_inside_their_bounds_and_join_without_a_dip(void **state)
{
    (void)state;
    const eve_region regions[] = {
        {2, 3, 0.5, NULL}, {1, 2, 1, NULL}, {5, 5.01, 1, NULL}, {7, 7, 1, NULL}};
    eve_curve *curve;
    assert_ok(eve_curve_from_regions(regions, EVE_COUNT(regions), &curve, NULL));
    const double wanted[][2] = {{1, 0},      {1.01, 0.5}, {1.02, 1},  {1.99, 1}, {2, 0.75},
                                {2.01, 0.5}, {3, 0},      {5.005, 1}, {5.01, 0}, {7, 0}};
    for (size_t i = 0; i < EVE_COUNT(wanted); i++)
        assert_near(eve_curve_value(curve, wanted[i][0]), wanted[i][1], 1e-9);
    eve_curve_free(curve);
    assert_ok(eve_curve_from_regions(NULL, 0, &curve, NULL));
    assert_true(eve_curve_value(curve, 1) == 0);
    eve_curve_free(curve);
}

static const char *
style_at(const eve_curve *curve, double time_s)
{
    const char *style = NULL;
    const eve_cue_info *cue;
    for (size_t i = 0; (cue = eve_curve_cue_at(curve, i)) && cue->time_s <= time_s; i++)
        style = cue->style;
    return style ? style : "default";
}

static void
cues_come_in_the_silence_before_their_region(void **state)
{
    (void)state;
    const eve_region regions[] = {
        {1, 2, 1, "fry"}, {2.1, 3, 1, "scream"}, {5, 6, 1, NULL}, {7, 8, 1, NULL}};
    eve_curve *curve;
    assert_ok(eve_curve_from_regions(regions, EVE_COUNT(regions), &curve, NULL));
    assert_near(eve_curve_cue_at(curve, 0)->time_s, 0, 0);
    assert_near(eve_curve_cue_at(curve, 1)->time_s, 2.05, 1e-9);
    assert_near(eve_curve_cue_at(curve, 2)->time_s, 4.75, 1e-9);
    assert_null(eve_curve_cue_at(curve, 2)->style);
    assert_null(eve_curve_cue_at(curve, 3));
    eve_curve_free(curve);
}

static unsigned
below(unsigned bound, uint32_t *seed)
{
    *seed = *seed * 1664525u + 1013904223u;
    return (*seed >> 16) % bound;
}

/* The rule for overlaps, applied to one time by looking at every region. */
static eve_region
ruling_region(const eve_region *regions, size_t count, double time_s)
{
    eve_region best = {-1, 0, 0, NULL};
    for (const eve_region *r = regions; r < regions + count; r++)
        if (r->start_s < time_s && time_s < r->end_s &&
            (r->start_s > best.start_s || (r->start_s == best.start_s && r->end_s <= best.end_s)))
            best = *r;
    return best;
}

static void
of_overlapping_regions_the_last_to_start_holds(void **state)
{
    (void)state;
    static const char *const styles[] = {NULL, "fry", "scream"};
    uint32_t seed = 1;
    for (int trial = 0; trial < 500; trial++) {
        eve_region regions[8];
        for (size_t i = 0; i < EVE_COUNT(regions); i++) {
            regions[i].start_s = below(20, &seed);
            regions[i].end_s = regions[i].start_s + below(9, &seed);
            regions[i].amount = below(5, &seed) / 4.0;
            regions[i].style = styles[below(3, &seed)];
        }
        eve_curve *curve;
        assert_ok(eve_curve_from_regions(regions, EVE_COUNT(regions), &curve, NULL));
        for (int second = 0; second < 30; second++) {
            eve_region wanted = ruling_region(regions, EVE_COUNT(regions), second + 0.5);
            assert_near(eve_curve_value(curve, second + 0.5), wanted.amount, 0);
            if (wanted.amount == 0)
                continue;
            assert_string_equal(style_at(curve, second), wanted.style ? wanted.style : "default");
            assert_string_equal(style_at(curve, second + 0.999), style_at(curve, second));
        }
        eve_curve_free(curve);
    }
}

static void
times_are_read_as_people_write_them(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double time_s;
    } cases[] = {{"62.5", 62.5}, {" 62,5 ", 62.5},  {"1:02.5", 62.5}, {"1:00:02", 3602},
                 {"-0:30", -30}, {"-250ms", -0.25}, {"3 s", 3},       {"1e-3", 0.001},
                 {".5", 0.5},    {"90:00", 5400}};
    static const char *const bad[] = {"",    "1:2", "1:60",  "1:02.5:03", "1.2.3", "nan",
                                      "inf", "0x1", "1e999", "2e6",       "1:",    "5 m"};
    double time_s;
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        assert_ok(eve_time_parse(cases[i].text, &time_s, NULL));
        assert_near(time_s, cases[i].time_s, 0);
    }
    for (size_t i = 0; i < EVE_COUNT(bad); i++)
        assert_int_equal(eve_time_parse(bad[i], &time_s, NULL), EVE_ERR_ARG);
}

static void
regions_are_read_with_their_style_and_amount(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        eve_region region;
    } cases[] = {
        {"5:10", {5, 10, 1, NULL}},
        {"0:0.5", {0, 0.5, 1, NULL}},
        {"1:02:1:10", {62, 70, 1, NULL}},
        {"01:02:01:10.5", {62, 70.5, 1, NULL}},
        {"50:1:10", {50, 70, 1, NULL}},
        {"1:02.5:70", {62.5, 70, 1, NULL}},
        {"1:00:00:1:00:30", {3600, 3630, 1, NULL}},
        {"1:02 - 1:10=scream", {62, 70, 1, "scream"}},
        {"1,5\u20132=0,5", {1.5, 2, 0.5, NULL}},
        {"1e-1-2=scream 80%", {0.1, 2, 0.8, "scream"}},
        {"1-2=80 % deep growl", {1, 2, 0.8, "deep growl"}},
        {"1-2=fry, 0.25", {1, 2, 0.25, "fry"}},
        {"1-2=fry:50%", {1, 2, 0.5, "fry"}},
        {"1-2=fry (50%)", {1, 2, 0.5, "fry"}},
        {"1-2=verse 2", {1, 2, 1, "verse 2"}},
        {"1-2=take0", {1, 2, 1, "take0"}},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        char text[64];
        snprintf(text, sizeof text, "%s", cases[i].text);
        eve_region region, wanted = cases[i].region;
        assert_ok(eve_region_parse(text, &region, NULL));
        assert_near(region.start_s, wanted.start_s, 0);
        assert_near(region.end_s, wanted.end_s, 0);
        assert_near(region.amount, wanted.amount, 0);
        assert_string_equal(region.style ? region.style : "", wanted.style ? wanted.style : "");
    }
}

static void
doubtful_regions_are_refused_with_the_way_out(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0:10:20", "put a dash"}, {"1:20:30", "put a dash"},      {"1:02", "put a dash"},
        {"7", "START-END"},        {"10:5", "does not end"},       {"3-3", "does not end"},
        {"-1-2", "within 0"},      {"1-2=fry 150%", "0% to 100%"}, {"", "START-END"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        char text[64];
        snprintf(text, sizeof text, "%s", cases[i][0]);
        eve_region region;
        eve_error error;
        assert_int_equal(eve_region_parse(text, &region, &error), EVE_ERR_ARG);
        assert_non_null(strstr(error.message, cases[i][1]));
        assert_string_equal(text, cases[i][0]);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(amounts_are_linear_with_steps_and_held_ends),
        cmocka_unit_test(voicing_changes_half_way_between_points),
        cmocka_unit_test(unsound_points_and_regions_are_refused),
        cmocka_unit_test(regions_fade_inside_their_bounds_and_join_without_a_dip),
        cmocka_unit_test(cues_come_in_the_silence_before_their_region),
        cmocka_unit_test(of_overlapping_regions_the_last_to_start_holds),
        cmocka_unit_test(times_are_read_as_people_write_them),
        cmocka_unit_test(regions_are_read_with_their_style_and_amount),
        cmocka_unit_test(doubtful_regions_are_refused_with_the_way_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
