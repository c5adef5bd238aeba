/* SubRip subtitles, however they were saved or edited. */
#include "import/reading.h"

static eve_span
edited(const char *from, const char *to)
{
    return edited_file(sample_path("subrip/cues.srt"), from, to);
}

static void
assert_the_cues(eve_span text)
{
    eve_curve *curve = curve_from_bytes(text, EVE_CURVE_AMOUNT, NULL);
    assert_string_equal(eve_curve_cue_at(curve, 0)->style, "scream");
    assert_string_equal(eve_curve_cue_at(curve, 1)->style, "fry");
    assert_null(eve_curve_cue_at(curve, 2)->style);
    assert_curve(curve, 1, 0, 1.02, 0.8, 2, 0, 63.25, 0, 63.27, 1, 64.48, 1, 64.5, 0, 71, 0.5, 72,
                 0);
}

static void
every_spelling_gives_one_curve(void **state)
{
    (void)state;
    static const char *const harmless[][2] = {
        {"", ""},
        {"1\n", ""},
        {"1\n", "Growls, take 2\n\n1\n"},
        {"\n\n2\n", "\n2\n"},
        {"\n\n2\n", "\n\n"},
        {"\n2\n", "\n\n 2 \r\r\n"},
        {"scream 80%", "{\\an8}<font color=\"red\">scream</font>\r\n<b>80%</b>"},
        {"00:00:01,000 --> 00:00:02,000", "0:00:01.0-->00:02.00  X1:40 X2:600 Y1:20 Y2:50"},
        {" --> ", " \u2014> "},
        {"2\n00:01:03,250", "２\n００：０１：０３，２５０"},
        {"3\n00:01:10", "3\n00:01:05,000 --> 00:01:05,000\npoint\n\n4\n00:01:10"},
    };
    for (size_t i = 0; i < EVE_COUNT(harmless); i++)
        assert_the_cues(edited(harmless[i][0], harmless[i][1]));
    eve_span wide = encoded(edited("", "").at, "UTF-16LE");
    assert_the_cues(wide);
    free((void *)wide.at);
}

static void
any_words_are_a_label(void **state)
{
    (void)state;
    static const struct {
        const char *words;
        double amount;
    } cases[] = {{"", 1}, {"0", 0}, {"1", 1}, {"left --> right <3", 1}, {"10:30, late\n25%", 0.25}};
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_curve(curve_from_bytes(edited("scream 80%", cases[i].words), EVE_CURVE_AMOUNT, NULL),
                     1.5, cases[i].amount, 64, 1);
    assert_curve(curve_from_text("0:01\t0:02\t0:01 --> 0:05\n", EVE_CURVE_AMOUNT), 1.5, 1, 3, 0);
}

static void
faults_are_named_with_their_line(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"00:01:03,250", "O0:01:03,250", "line 6: 'O0:01:03,250' is not a cue's time"},
        {"00:00:01,000", "00:00:61,000", "line 2: '00:00:61,000'"},
        {"250 --> ", "250 ", "line 6: '00:01:03,250 00:01:04,500' is not a cue's times"},
        {"04,500", "04, 500", "line 6"},
        {"00:01:04,500", "00:01:02,500", "line 6: the cue ends before"},
        {"00:01:03,250 --> 00:01:04,500\n", "", "line 5: this cue has no times"},
        {"80%", "180%", "line 2: the amount"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_refused(edited(cases[i][0], cases[i][1]), EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT,
                       cases[i][2]);
    assert_refused(edited("", ""), EVE_CURVE_F0, NULL, EVE_ERR_FORMAT, "SubRip");
    assert_refused(edited("", ""), EVE_CURVE_AMOUNT, "1", EVE_ERR_ARG, "tracks");
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_one_curve),
        cmocka_unit_test(any_words_are_a_label),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
