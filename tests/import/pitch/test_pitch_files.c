/* Pitch from tables, PitchTiers and .frq files. */
#include "import/reading.h"

#include <stdio.h>

static eve_curve *
pitch_in(const char *path)
{
    eve_curve *curve;
    assert_ok(eve_curve_read(EVE_CURVE_F0, path, NULL, 0, &curve, NULL));
    return curve;
}

static void
trackers_tables_are_read(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "time,f0_hz\n0,0\n1,110\n2,330\n3,0\n",
        "0.000000000,0\n1.000000000,110,a\n2.000000000,330\n3.000000000,-330\n",
        "Time_s   F0_Hz\n0   --undefined--\n1   110\n2   330\n3   --undefined--\n",
        "time,confidence,frequency\n0,0.1,\n1,0.9,110\n2,0.9,330\n3,0.2,NaN\n",
        "0.0,0,0.1\n1.0,110,0.9\n2.0,330,0.9\n3.0,0,0.1\n",
        "0;\n1;110 Hz\n2;330,0\n3;0\n",
    };
    for (size_t i = 0; i < EVE_COUNT(tables); i++)
        assert_curve(curve_from_text(tables[i], EVE_CURVE_F0), 0.49, 0, 0.51, 110, 1.5, 220, 2.49,
                     330, 2.51, 0);
}

static void
gaps_between_frames_are_unvoiced(void **state)
{
    (void)state;
    char text[1024] = "";
    for (int frame = 50; frame <= 110; frame++)
        if ((frame <= 60 || frame >= 100) && frame != 55)
            snprintf(text + strlen(text), 32, "%d0ms,%d\n", frame, 100 + frame);
    assert_curve(curve_from_text(text, EVE_CURVE_F0), 0, 0, 0.49, 0, 0.5, 150, 0.55, 155, 0.604,
                 160, 0.607, 0, 0.99, 0, 1, 200, 1.1, 210, 1.11, 0);
}

static void
assert_the_glide(eve_curve *curve)
{
    assert_curve(curve, 0, 110, 1, 110, 1.5, 220, 2, 330, 9, 330);
}

static void
every_form_of_pitchtier_gives_one_curve(void **state)
{
    (void)state;
    static const char *const forms[] = {
        "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n0\n3\n2\n1\n110\n2\n330\n",
        "File type = \"ooTextFile short\"\n\"PitchTier\"\n0 3 ! 2 times\n2\n1 110\n2 330\n",
        "\"ooTextFile\"\n\"PitchTier\"\n0 3 2\n1\t110\n2\t330\n",
        "1\t110\n2\t330\n",
    };
    for (size_t i = 0; i < EVE_COUNT(forms); i++) {
        eve_span wide = encoded(forms[i], "UTF-16BE");
        assert_the_glide(curve_from_text(forms[i], EVE_CURVE_F0));
        assert_the_glide(curve_from_bytes(wide, EVE_CURVE_F0, NULL));
        free((void *)wide.at);
    }
    assert_the_glide(pitch_in(sample_path("pitch/long.PitchTier")));
    assert_the_glide(pitch_in(sample_path("pitch/binary.PitchTier")));
}

/* The sample has a hop of 441, so 10 ms, and the pitches 55, 0, 200, 201 ... 209. */
static void
frq_frames_lie_a_hop_apart(void **state)
{
    (void)state;
    assert_curve(pitch_in(sample_path("pitch/note_wav.frq")), 0, 0, 0.014, 0, 0.02, 200, 0.065,
                 204.5, 0.11, 209);
}

static void
faults_in_pitch_files_are_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0,220\n1,0.5\n", "line 2: the pitch is not from 20 to 5000 Hz"},
        {"0,220\n1,A3\n", "line 2: 'A3' is not a pitch"},
        {"0.5,220\n1\n", "line 2: the pitch is missing"},
        {"0,01,220,5\n", "line 1: its commas may be"},
        {"time,pitch (MIDI)\n0,60\n", "line 1: the unit"},
        {"time,note\n0,60\n", "line 1: the unit of the column 'note'"},
        {"Zeit;Note number\n0;60\n", "line 1: the unit"},
        {"time,pitch\n0,60\n1,0\n2,64\n", "60 to 64, look like note numbers"},
        {"21.000000\t25.000000\tchorus\n", "not a pitch track"},
        {"\"ooTextFile\"\n\"PitchTier\"\n0 3 2\n1 110\n", "number of points"},
        {"\"ooTextFile\"\n\"PitchTier\"\n0 3 2\n2 110\n1 110\n", "line 5: the time is earlier"},
        {"File type = \"ooTextFile\"\nObject class = \"Pitch 1\"\n", "Down to PitchTier"},
        {"ooBinaryFile\tPitchTier", "number of points"},
        {"FREQ0003 cut short", "cut short"},
        {"[#SETTING]\nTempo=120\n", "only the growl"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_refused(eve_span_of(cases[i][0]), EVE_CURVE_F0, NULL, EVE_ERR_FORMAT, cases[i][1]);
    static const char *const low[] = {"time,hz\n0,60\n2,64\n", "0,60 Hz\n2,64 Hz\n",
                                      "time,note (Hz)\n0,60\n2,64\n", "0,59.5\n2,64.5\n"};
    for (size_t i = 0; i < EVE_COUNT(low); i++)
        assert_curve(curve_from_text(low[i], EVE_CURVE_F0), 1, 62);
    const char five_frames_promised[56] = {'F', 'R', 'E', 'Q', '0', '0', '0', '3', 0, 1, [36] = 5};
    assert_refused((eve_span){five_frames_promised, 56}, EVE_CURVE_F0, NULL, EVE_ERR_FORMAT,
                   "cut short");
    assert_refused(eve_span_of("FREQ0003"), EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT, "--f0");
}

static void
real_pitch_files_are_read(void **state)
{
    (void)state;
    static const char *const small[] = {"control/praat-long.PitchTier",
                                        "control/praat-short.PitchTier",
                                        "control/praat-spreadsheet.PitchTier"};
    for (size_t i = 0; i < EVE_COUNT(small); i++)
        assert_curve(pitch_in(corpus_path(small[i])), 0, 220, 0.875, 233.25, 2, 246.5);
    assert_curve(pitch_in(corpus_path("control/mary.PitchTier")), 0.1, 0, 0.37484375, 106.2129546);
    assert_curve(pitch_in(corpus_path("control/mary_longfile.PitchTier")), 0.37484375, 106.2129546);
    eve_curve *curve = pitch_in(corpus_path("control/a_wav.frq"));
    assert_int_equal(eve_curve_points(curve, NULL, NULL), 43);
    assert_near(eve_curve_value(curve, 256.0 * 4 / 44100), 206.04, 0.01);
    eve_curve_free(curve);
    curve = pitch_in(corpus_path("pitch/vocadito_1.f0.csv"));
    assert_int_equal(eve_curve_points(curve, NULL, NULL), 5722);
    eve_curve_free(curve);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trackers_tables_are_read),
        cmocka_unit_test(gaps_between_frames_are_unvoiced),
        cmocka_unit_test(every_form_of_pitchtier_gives_one_curve),
        cmocka_unit_test(frq_frames_lie_a_hop_apart),
        cmocka_unit_test(faults_in_pitch_files_are_named),
        cmocka_unit_test(real_pitch_files_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
