/* Tables of amounts and labels, however they were saved. */
#include "import/reading.h"

#include <locale.h>

static void
assert_the_ramp(eve_curve *curve)
{
    assert_int_equal(eve_curve_points(curve, NULL, NULL), 3);
    assert_curve(curve, 0, 0, 0.5, 0, 1, 0.4, 1.5, 0.8, 62, 1, 99, 1);
}

static void
every_spelling_of_a_table_gives_one_curve(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "0.5,0\n1.5,0.8\n62,1",
        "time,amount\r\n0.5, 0\r\n1.5, 0.8\r\n62, 1\r\n",
        "0.5,0\r1.5,0.8\r62,1\r\x1A",
        "\uFEFFsep=;\nTIME;AMOUNT\n0,5;0\n1,5;0,8\n62;1\n;\n",
        "Growl, take 3\n\nTime,Amount\n0.5,0\n\n1.5,0.8\n62,1\n,\n",
        "2026, take 3\ntime,amount\n0.5,0\n1.5,0.8\n62,1\n",
        "3 little birds\n0.5 0\n1.5 0.8\n62 1\n",
        "Growl over time\n0,5 0\n  1,5   80 %\n1:02 100%\n",
        "Tempo,120\n0.5,0\n1.5,0.8\n62,1\n",
        "0:00.5\t0%\t\n0:01,5\t80%\t\n1:02\t100%\t\n",
        "\"0,5\",\"0\"\n\"1,5\",\"0,8\"\n\"62\",\"1\"\n",
        "Zeit (ms);St\u00E4rke (%)\n500;0\n1500;80\n62000;100\n",
        "時間（ms）,量（%）\n500,0\n1500,80\n62000,100\n",
        "time,amount\nms,%\n500,0\n1500,80\n62000,100\n",
        "# time (s) growl (%)\n5e-1 0\n# louder\n1.5e0 80\n6.2E+01 100\n",
        "amount,note,time\n0,\"calm, low\",0.5\n0.8,,1.5\n1,loud,62\n",
        ",time,value\n0,0.5,0\n1,1.5,0.8\n2,62,1\n",
        ";0,5;0\n;1,5;0,8\n;62;1\n",
        "time,rasp\n0.5,0\n1.5,0.8\n62,1\n",
        "0.5\t0\tcalm\n1.5\t0.8\trising\n62\t1\tloud\n",
        "0.500000\t0.000000\n1.500000\t0.800000\n62.000000\t1.000000\n",
        "０．５,０\n１．５,８０％\n１：０２,１\n",
        "０．５，０\n1.5,0.8\n62，1\n",
        "時間（ｍｓ），量（％）\n５００，０\n１５００，８０\n６２０００，１００\n",
        "０．５　０\n１．５　０．８\n６２　１\n",
        "23.12.2026,14:30 take\n0.5,0\n1.5,0.8\n62,1\n",
        "0.5\u00A0,\u30000\n1.5 s,0.8\n62,1\n",
    };
    for (size_t i = 0; i < EVE_COUNT(tables); i++)
        assert_the_ramp(curve_from_text(tables[i], EVE_CURVE_AMOUNT));
}

static void
numbers_do_not_depend_on_the_locale(void **state)
{
    (void)state;
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8"))
        skip();
    assert_the_ramp(curve_from_text("0.5,0\n1.5,0.8\n62,1", EVE_CURVE_AMOUNT));
    setlocale(LC_ALL, "C");
}

static void
labels_keep_their_words_in_every_encoding(void **state)
{
    (void)state;
    static const char japanese[] = "1.000000\t2.000000\t叫びソ 80%\r\n";
    static const char western[] = "1.000000\t2.000000\tl’été 80%\r\n";
    static const char *const cases[][3] = {
        {"1\t2\t𠮷 80%\n", "UTF-16", "𠮷"}, {japanese, "UTF-16", "叫びソ"},
        {japanese, "UTF-16LE", "叫びソ"},   {japanese, "UTF-16BE", "叫びソ"},
        {japanese, "UTF-32", "叫びソ"},     {japanese, "CP932", "叫びソ"},
        {western, "CP1252", "l’été"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++) {
        eve_span bytes = encoded(cases[i][0], cases[i][1]);
        eve_curve *curve = curve_from_bytes(bytes, EVE_CURVE_AMOUNT, NULL);
        assert_string_equal(eve_curve_cue_at(curve, 0)->style, cases[i][2]);
        assert_curve(curve, 1, 0, 1.5, 0.8, 2, 0);
        free((void *)bytes.at);
    }
}

static void
every_spelling_of_a_region_gives_one_curve(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "1.000000\t2.000000\tscream 80%\n\\\t100.0\t4000.0\n",
        "0.5\tbreath\n3.000000\t3.000000\tpoint\n1,000000\t2,000000\t0,8 scream\n",
        "1\t2\tscream\t80%\n",
        "0:01 0:02 scream 80%\n",
        "1,2,\"scream, 80%\"\n",
        "Style;Start;End;Amount\nscream;1;2;80%\n",
        "start (ms),duration (ms),label\n1000,1000,scream 0.8\n",
        "#,Name,Start,End,Length\nM1,intro,0:00.500,,\nR1,scream 80%,0:01.000,0:02.000,0:01.000\n",
        "#\tName\tStart\tEnd\nM1\tintro\t0.5\t\nR1\tscream 80%\t1\t2\n",
        "#\tstart\tend\tlabel\n1\t2\tscream 80%\n",
        "start;duration;label\n1;1;scream 80%\n3;;marker\n",
        "start,end,length,label\n1,,1,scream 80%\n",
        "１\t２\tscream　８０％\n",
        "1\t2\tscream（０．８）\n",
        "start end label\n1 2 scream 80%\n",
    };
    for (size_t i = 0; i < EVE_COUNT(tables); i++) {
        eve_curve *curve = curve_from_text(tables[i], EVE_CURVE_AMOUNT);
        assert_string_equal(eve_curve_cue_at(curve, 0)->style, "scream");
        assert_curve(curve, 0.5, 0, 1, 0, 1.02, 0.8, 1.98, 0.8, 2, 0, 3, 0);
    }
}

static void
labels_with_no_text_or_ordinary_text_growl_fully(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "0.200000\t0.800000\t\n",
        "0.200000\t0.800000\t3\n",
        "0.2\t0.8\t\"Oh, no; she said\n",
        "0.200000\t0.800000\n2.000000\t3.000000\n",
        "start,end,label,amount\n0.2,0.8,你好，世界,1\n",
        "start,end\n0.2,0.8\n",
        "0.2\t0.8\tchorus at 1:00\n",
    };
    for (size_t i = 0; i < EVE_COUNT(tables); i++)
        assert_curve(curve_from_text(tables[i], EVE_CURVE_AMOUNT), 0.1, 0, 0.5, 1, 0.9, 0);
}

static void
a_typed_region_may_be_full_width(void **state)
{
    (void)state;
    char text[] = "１：０２－１：１０．５＝叫び２　６０％";
    eve_region region;
    assert_ok(eve_region_parse(text, &region, NULL));
    assert_true(region.start_s == 62 && region.end_s == 70.5 && region.amount == 0.6);
    assert_string_equal(region.style, "叫び２");
}

static void
faults_are_named_with_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"time,amount\n\n0,0\n1,80\n", "line 4: the amount '80'"},
        {"0,0\r\n2,1\r\n1,0\r\n", "line 3: the time is earlier"},
        {"0,0\n1,-0.5\n", "line 2: the amount"},
        {"0,0\n1,\n", "line 2: the amount is missing"},
        {"0,0\n1;1\n", "line 2: '1;1' is not a time"},
        {"0,nan\n1,1\n", "line 1: 'nan' is not an amount"},
        {"0,loud\n", "line 1: 'loud' is not an amount"},
        {"O.5,1\n1,1\n", "line 1: 'O.5' is not a time"},
        {"n/a\t2.000000\tfry\n3.000000\t4.000000\tfry\n", "line 1: 'n/a' is not a time"},
        {"time,amount\n#DIV/0!,1\n1,1\n", "line 2: '#DIV/0!' is not a time"},
        {"0,0\n1,5,0,8\n", "line 2: its commas may be"},
        {"time,amount\n0,0\n1,1,5\n", "line 3: it has more numbers"},
        {"0.200000\t0.800000\n", "line 1: the rows may be points or regions"},
        {"1,2\n3,4\n", "'start,end'"},
        {"time,a,b\n0,0,1\n", "line 1: it is not clear which column"},
        {"FRAME,VALUE\n44100,1\n", "line 1: the unit of the column 'FRAME'"},
        {"1\t2\tfry\n5\t4\tfry\n", "line 2: the region ends before"},
        {"1\t2\tfry 120%\n", "line 1: the amount in 'fry 120%'"},
        {"#,Name,Start,End\nR1,fry,9.1.00,11.3.50\n", "line 2: '9.1.00' is in bars and beats"},
        {"9.1.1.0\t11.3.1.0\tfry\n", "line 1: '9.1.1.0' is in bars and beats"},
        {"start,end\n9|1|000,11|3|240\n", "line 2: '9|1|000' is in bars and beats"},
        {"9.1.1;0.5\n20;1\n", "line 1: '9.1.1' is in bars and beats"},
        {"start,end\n00:00:09:12,00:00:11:00\n", "line 2: '00:00:09:12' is in hours"},
        {"time,amount\n", "no rows"},
        {" \n", "empty"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_refused(eve_span_of(cases[i][0]), EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT,
                       cases[i][1]);
    assert_refused(eve_span_of("2.000000\t2.000000\there\n"), EVE_CURVE_AMOUNT, NULL,
                   EVE_ERR_UNSUITABLE, "points, not regions");
    assert_refused(eve_span_of("#,Name,Start,End\nM1,here,0:02.000,\n"), EVE_CURVE_AMOUNT, NULL,
                   EVE_ERR_UNSUITABLE, "points, not regions");
    assert_refused(eve_span_of("0,1\n"), EVE_CURVE_AMOUNT, "1", EVE_ERR_ARG, "only a song");
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_of_a_table_gives_one_curve),
        cmocka_unit_test(numbers_do_not_depend_on_the_locale),
        cmocka_unit_test(labels_keep_their_words_in_every_encoding),
        cmocka_unit_test(every_spelling_of_a_region_gives_one_curve),
        cmocka_unit_test(labels_with_no_text_or_ordinary_text_growl_fully),
        cmocka_unit_test(a_typed_region_may_be_full_width),
        cmocka_unit_test(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
