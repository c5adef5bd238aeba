/* The growl in song files. The times here are worked out from beats, not from the readers. */
#include "config.h"

#include "import/reading.h"

/* Just before and after a step. */
#define STEP(time_s, from, to) (time_s) - 1e-6, (from), (time_s) + 1e-6, (to)

static eve_span
song(const char *name, const char *from, const char *to)
{
    return edited_file(sample_path(name), from, to);
}

static eve_curve *
growl_in(eve_span text, const char *track)
{
    return curve_from_bytes(text, EVE_CURVE_AMOUNT, track);
}

static void
assert_song_refused(eve_span text, const char *track, eve_status status, const char *words)
{
    assert_refused(text, EVE_CURVE_AMOUNT, track, status, words);
}

/* At 150 a beat is 0.4 s: a rest to 0.8, the track's MG20 to 1.2, MG80 to 1.6. At 100 a beat is
 * 0.6 s: half a beat's rest to 1.9, MG0 to 2.5, then two beats of Eg100 to 3.7. */
static void
assert_the_ust(eve_curve *curve)
{
    assert_curve(curve, 0.4, 0, 0.8, 0, 0.81, 0.1, 1, 0.2, 1.2, 0.5, 1.4, 0.8, 1.59, 0.4, 1.601, 0,
                 2.499, 0, 2.51, 0.5, 3, 1, 3.69, 0.5, 3.701, 0);
}

static void
ust_flags_follow_the_tempo(void **state)
{
    (void)state;
    static const char *const harmless[][2] = {
        {"", ""},
        {"[#VERSION]\nUST Version1.2\n", ""},
        {"Tempo=150.00", "Tempo=150,00"},
        {"Tempo=150.00\nFlags=g-5MG20\n[#0000]", "Tempo=15000\nFlags=MG20\n[#0000]\nTempo=150"},
        {"[#0000]", "[#PREV]\nLength=480\nLyric=a\n[#0000]"},
        {"Length=960\nLyric=ど", "Length=1\nDelta=480\nDuration=960\nLyric=ど"},
        {"Flags=MG0", "Flags=MG0Msg90gwa70mg50"},
        {"Flags=Eg100", "Flags=B0bWEg100"},
        {"Flags=Eg100", "Flags=Eg１００Eg5"},
        {"Flags=Eg100", "Flags=bri20Ngro100"},
        {"NMG80", "YHG80"},
        {"Flags=g-5MG20", "Flags=g-5bMG20"},
    };
    for (size_t i = 0; i < EVE_COUNT(harmless); i++)
        assert_the_ust(growl_in(song("ust/song.ust", harmless[i][0], harmless[i][1]), NULL));
    eve_span shift_jis = encoded(song("ust/song.ust", "そ", "ソ表").at, "CP932");
    assert_the_ust(growl_in(shift_jis, "1"));
    free((void *)shift_jis.at);
}

static void
ust_faults_are_named(void **state)
{
    (void)state;
    const char *name = "ust/song.ust";
    assert_song_refused(song(name, "Eg100", "Eg150"), NULL, EVE_ERR_FORMAT,
                        "line 34: the flag Eg150");
    assert_song_refused(song(name, "Length=960", ""), NULL, EVE_ERR_FORMAT, "line 6: the note's");
    assert_song_refused(song(name, "Tempo=100", "Tempo=0"), NULL, EVE_ERR_FORMAT, "the tempo is");
    assert_song_refused(song(name, "", ""), "2", EVE_ERR_NOT_FOUND, "no track '2'");
    assert_song_refused(eve_span_of("[#SETTING]\nTempo=120\n[#0000]\nLength=480\nLyric=a\n"), NULL,
                        EVE_ERR_UNSUITABLE, "no growl");
}

#ifdef HAVE_EXPAT
/* The lead-in is a bar of 4/4 and one of 6/8, so 7 beats. The song then has 4 beats at 120, which
 * is 2 s, and goes on at 75, 0.8 s a beat. Part one spans beats 1 to 6, with events on 2 and 5 and
 * one past its end; part two has events on beats 8.5 and 9. */
static void
assert_the_vsqx(eve_curve *curve)
{
    const double low = 32.0 / 127, half = 64.0 / 127;
    assert_curve(curve, 0, 0, STEP(1, 0, 1), STEP(2.8, 1, low), STEP(3.6, low, 0), 5, 0,
                 STEP(5.6, 0, half), STEP(6, half, 0), 99, 0);
}

static void
vsqx_steps_follow_the_tempo_after_the_lead_in(void **state)
{
    (void)state;
    const char *name = "vsqx/song.vsqx";
    assert_the_vsqx(growl_in(song(name, "", ""), NULL));
    assert_the_vsqx(growl_in(song(name, "", ""), "2"));
    eve_span shift_jis = encoded(song(name, "UTF-8", "Shift_JIS").at, "CP932");
    assert_the_vsqx(growl_in(shift_jis, "リード"));
    free((void *)shift_jis.at);
}

static void
vsqx_faults_are_named(void **state)
{
    (void)state;
    const char *name = "vsqx/song.vsqx";
    assert_song_refused(song(name, "", ""), "harmony", EVE_ERR_UNSUITABLE, "have: 2 (リード)");
    assert_song_refused(song(name, "", ""), "Bass", EVE_ERR_NOT_FOUND, "1 (Harmony), 2");
    assert_song_refused(song(name, "W\">0", "W\">9"), NULL, EVE_ERR_ARG, "several tracks");
    assert_song_refused(song(name, "W\">127", "W\">128"), NULL, EVE_ERR_FORMAT,
                        "line 28: the growl");
    assert_song_refused(song(name, "<t>3840</t>", ""), NULL, EVE_ERR_FORMAT, "<vsPart> has no <t>");
    assert_song_refused(song(name, "<de>8", "<de>0"), NULL, EVE_ERR_FORMAT, "line 7: the metre");
    assert_song_refused(song(name, "</vsq4>", ""), NULL, EVE_ERR_FORMAT, "cut short");
    assert_song_refused(song(name, "<vsq4", "<!DOCTYPE vsq4 [<!ENTITY a 'aa'>]><vsq4"), NULL,
                        EVE_ERR_LIMIT, "line 2: a DOCTYPE");
    assert_song_refused(eve_span_of("<vsq3><vsTrack/></vsq3>"), NULL, EVE_ERR_UNSUITABLE,
                        "VOCALOID 3");
}
#else
static void
vsqx_is_said_to_be_left_out(void **state)
{
    (void)state;
    assert_song_refused(song("vsqx/song.vsqx", "", ""), NULL, EVE_ERR_UNSUPPORTED, "expat");
}
#endif

#ifdef HAVE_YAML
/* Four beats at 120 take 2 s, and each later beat 1 s. The curve's points are on beats 3, 5 and 6,
 * and it is half-way up, in beats, at the change of tempo. */
static void
ustx_curves_are_linear_in_beats(void **state)
{
    (void)state;
    const char *name = "ustx/song.ustx";
    assert_curve(growl_in(song(name, "", ""), "drawn"), 1.2, 0, 1.5, 0, 1.75, 0.25, 2, 0.5, 2.5,
                 0.75, 3, 1, 3.5, 0.75, 4.001, 0);
    /* The default holds around the points, within the part: beats 2 to 10. */
    assert_curve(
        growl_in(song(name, "200\n    default_value: 0", "200\n    default_value: 50"), "1"),
        STEP(1, 0, 0.25), 1.4, 0.25, 5, 0.25, STEP(8, 0.25, 0));
    /* Before version 0.6 the tempo is the one at the top: 200, or 0.3 s a beat. */
    assert_curve(growl_in(song(name, "\"0.7\"", "0.5"), "1"), 0.89, 0, 1.2, 0.5, 1.5, 1);
    assert_curve(growl_in(song(name, "\"0.7\"", "0.10"), "1"), 2, 0.5, 3, 1);
}

/* A note on beat 1 with the track's default, and one on beat 3 that a "+" carries on to beat 5. */
static void
ustx_notes_take_their_expression_or_the_default(void **state)
{
    (void)state;
    assert_curve(growl_in(song("ustx/song.ustx", "", ""), "By note"), 0.5, 0, 0.75, 0.1, 1.25, 0,
                 1.5, 0, 1.52, 0.625, 2, 0.625, 2.98, 0.625, 3, 0);
}

/* The note on beat 3, where the track's default is 10. */
static void
ustx_phonemes_without_a_value_have_the_default(void **state)
{
    (void)state;
    static const char *const before =
        "ra\n    phoneme_expressions:\n    - {index: 0, abbr: vel, value: 150}\n"
        "    - {index: 0, abbr: rasp, value: 20}\n    - {index: 1, abbr: rasp, value: 62.5}";
#define SILENCED(lyric, index)                                                                     \
    lyric "\n    phoneme_expressions:\n    - {" index "abbr: rasp, value: 0}"
    static const struct {
        const char *note;
        double amount;
    } cases[] = {
        {SILENCED("roar", "index: 0, "), 0.1},
        {SILENCED("ら", "index: 1, "), 0.1},
        {SILENCED("ら", "index: 0, ") "\n    phoneme_overrides: [{index: 1, offset: 5}]", 0.1},
        {SILENCED("ら", "index: 0, "), 0},
        {SILENCED("a", "index: 0, "), 0},
        {SILENCED("roar", ""), 0},
        {SILENCED("roar", "index: 0, ") "\n    - {index: 1, abbr: rasp, value: 0}", 0},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_curve(growl_in(song("ustx/song.ustx", before, cases[i].note), "2"), 2,
                     cases[i].amount);
    static const char romaji[] =
        "ustx_version: 0.7\nbpm: 120\nexpressions: {r: {abbr: r, flag: gro, default_value: 50}}\n"
        "tracks: [{phonemizer: OpenUtau.Core.DefaultPhonemizer}]\nvoice_parts:\n- notes:\n"
        "  - {position: 0, duration: 960, lyric: ra}\n  - position: 960\n    duration: 960\n"
        "    lyric: ra\n    phoneme_expressions: [{index: 0, abbr: r, value: 0}]\n";
    assert_curve(growl_in(eve_span_of(romaji), NULL), 0.5, 0.5, 1.5, 0);
}

static void
ustx_notes_and_curves_combine_to_the_greater(void **state)
{
    (void)state;
    eve_span both = song("ustx/song.ustx", "あ, phoneme_expressions: []",
                         "あ, phoneme_expressions: [{abbr: rasp, value: 75}]");
    assert_curve(growl_in(both, "1"), 1, 0, 1.02, 0.75, 2.4, 0.75, 2.5, 0.75, 2.6, 0.8, 3, 1, 3.4,
                 0.8, 3.6, 0.75, 5.98, 0.75, 6, 0);
}

static void
ustx_faults_are_named(void **state)
{
    (void)state;
    const char *name = "ustx/song.ustx";
    assert_song_refused(song(name, "", ""), NULL, EVE_ERR_ARG, "1 (Drawn), 2 (By note)");
    assert_song_refused(song(name, "", ""), "Clean", EVE_ERR_UNSUITABLE, "track 3 has no growl");
    assert_song_refused(song(name, "Clean", "drawn"), "Drawn", EVE_ERR_ARG, "by its number");
    assert_song_refused(song(name, "    - 100\n", ""), "1", EVE_ERR_FORMAT, "as many ys");
    assert_song_refused(song(name, "bpm: 60", "bpm: slow"), "1", EVE_ERR_FORMAT, "line 29: 'slow'");
    assert_song_refused(song(name, "[0, 480]", "*other"), "1", EVE_ERR_FORMAT, "aliases");
    assert_song_refused(song(name, "[0, 480]", "[0, 480"), "1", EVE_ERR_FORMAT, "YAML is damaged");
    assert_song_refused(song(name, "track_no: 1", "track_no: 2000000000"), "1", EVE_ERR_LIMIT,
                        "1000 tracks");
}
#else
static void
ustx_is_said_to_be_left_out(void **state)
{
    (void)state;
    assert_song_refused(song("ustx/song.ustx", "", ""), NULL, EVE_ERR_UNSUPPORTED, "libyaml");
}
#endif

static void
real_songs_have_no_growl_until_one_is_added(void **state)
{
    (void)state;
    static const char *const names[] = {"control/breath.ust", "control/mode2-vibrato.ust",
                                        "control/tsukuyomi_vcv.ust", "control/utau.ust"};
    for (size_t i = 0; i < EVE_COUNT(names); i++)
        assert_song_refused(edited_file(corpus_path(names[i]), "", ""), NULL, EVE_ERR_UNSUITABLE,
                            "no growl");
    eve_span third_note = edited_file(corpus_path("control/utau.ust"), "NoteNum=64", "Flags=MG50");
    assert_curve(growl_in(third_note, NULL), 1, 0, 1.25, 0.5, 1.5, 0);
#ifdef HAVE_YAML
    const char *path = corpus_path("control/openutau.ustx");
    assert_song_refused(edited_file(path, "", ""), NULL, EVE_ERR_UNSUITABLE, "no growl");
    /* This expression's default is 86, and the song has eight beats at 120. */
    assert_curve(growl_in(edited_file(path, "flag: P", "flag: MG"), "Track1"), 0.02, 0.86, 3.98,
                 0.86, 4, 0);
#endif
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ust_flags_follow_the_tempo),
        cmocka_unit_test(ust_faults_are_named),
#ifdef HAVE_EXPAT
        cmocka_unit_test(vsqx_steps_follow_the_tempo_after_the_lead_in),
        cmocka_unit_test(vsqx_faults_are_named),
#else
        cmocka_unit_test(vsqx_is_said_to_be_left_out),
#endif
#ifdef HAVE_YAML
        cmocka_unit_test(ustx_curves_are_linear_in_beats),
        cmocka_unit_test(ustx_notes_take_their_expression_or_the_default),
        cmocka_unit_test(ustx_phonemes_without_a_value_have_the_default),
        cmocka_unit_test(ustx_notes_and_curves_combine_to_the_greater),
        cmocka_unit_test(ustx_faults_are_named),
#else
        cmocka_unit_test(ustx_is_said_to_be_left_out),
#endif
        cmocka_unit_test(real_songs_have_no_growl_until_one_is_added),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
