/* eve_curve_read: files, bytes, other kinds of file, limits and want of memory. */
#include "config.h"

#include "import/reading.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/system.h"
#include "curve/limits.h"
#include "support/failing_alloc.h"

static void
the_offset_moves_points_and_cues(void **state)
{
    (void)state;
    static const char labels[] = "1\t2\tfry\n4\t5\tscream\n";
    eve_curve *curve;
    assert_int_equal(eve_curve_from_bytes(EVE_CURVE_AMOUNT, NULL, 0, NULL, 0, &curve, NULL),
                     EVE_ERR_FORMAT);
    assert_ok(
        eve_curve_from_bytes(EVE_CURVE_AMOUNT, labels, strlen(labels), NULL, 10, &curve, NULL));
    assert_near(eve_curve_cue_at(curve, 0)->time_s, 0, 0);
    assert_near(eve_curve_cue_at(curve, 1)->time_s, 13.75, 1e-9);
    assert_curve(curve, 1.5, 0, 11, 0, 11.5, 1, 13, 0, 14.5, 1);
}

static void
assert_path_refused(const char *path, eve_status status, const char *words)
{
    eve_curve *curve;
    eve_error error;
    assert_int_equal(eve_curve_read(EVE_CURVE_AMOUNT, path, NULL, 0, &curve, &error), status);
    assert_null(curve);
    assert_ptr_equal(strstr(error.message, path), error.message);
    assert_non_null(strstr(error.message, words));
}

static void
messages_begin_with_the_file(void **state)
{
    (void)state;
    assert_path_refused(sample_path("absent.csv"), EVE_ERR_IO, "cannot read");
    assert_path_refused(sample_path("table"), EVE_ERR_IO, "cannot read");
    assert_path_refused(sample_path("pitch/long.PitchTier"), EVE_ERR_FORMAT, "a pitch track");
}

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

static void
other_kinds_of_file_are_named(void **state)
{
    (void)state;
    static const struct {
        eve_span bytes;
        const char *words;
    } cases[] = {
        {BYTES("RIFF\x24\0\0\0WAVE"), "audio"},
        {BYTES("PK\3\4\x14\0"), ".vpr"},
        {BYTES("MThd\0\0\0\6"), "MIDI"},
        {BYTES("\x7F\1\2\0\0\3"), "not plain text"},
        {BYTES("\xFF\xFE"
               "0\0,\0"
               "1"),
         "cut short"},
        {BYTES("File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n"), "TextGrid"},
        {BYTES("WEBVTT\n\n00:01.000 --> 00:02.000\nfry\n"), "WebVTT"},
        {BYTES("[ti:Song]\n[00:12.50]fry\n[00:15.00]\n"), ".lrc"},
        {BYTES("[Script Info]\nTitle: 1,2\n"), ".ass"},
        {BYTES("0:00:01.000,0:00:02.000\nfry\n"), ".sbv"},
        {BYTES("{25}{50}fry\n"), "MicroDVD"},
        {BYTES("FILE \"a.wav\" WAVE\n  TRACK 01 AUDIO\n    INDEX 01 00:12:00\n"), ".cue"},
        {BYTES("<REAPER_PROJECT 0.1\n  MARKER 1 0.5\n"), "REAPER project"},
        {BYTES("{\"version\": 153}"), "JSON"},
        {BYTES("{\\rtf1 0,1}"), "plain text"},
        {BYTES("<?xml version='1.0'?><score-partwise/>"), "not a .vsqx"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_refused(cases[i].bytes, EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT, cases[i].words);
}

static void
real_files_of_other_kinds_are_named(void **state)
{
    (void)state;
    assert_path_refused(corpus_path("control/converted.vpr"), EVE_ERR_FORMAT, "a VOCALOID .vpr");
    assert_path_refused(corpus_path("control/praat-utf16.TextGrid"), EVE_ERR_FORMAT,
                        "a Praat Text");
    assert_path_refused(corpus_path("control/a.wav"), EVE_ERR_FORMAT, "audio");
}

/* `head`, then `count` times: `before`, the count so far if `numbered`, and `after`. */
static eve_span
repeated(const char *head, const char *before, bool numbered, const char *after, size_t count)
{
    const size_t most_digits = 8;
    size_t size = strlen(head) + count * (strlen(before) + most_digits + strlen(after)) + 1;
    char *text = malloc(size);
    assert_non_null(text);
    size_t length = (size_t)snprintf(text, size, "%s", head);
    for (size_t i = 0; i < count; i++)
        length += (size_t)snprintf(text + length, size - length, "%s%.*zu%s", before, numbered,
                                   numbered ? i : 0, after);
    return (eve_span){text, length};
}

static void
assert_past_a_limit(eve_span text, const char *words)
{
    assert_refused(text, EVE_CURVE_AMOUNT, NULL, EVE_ERR_LIMIT, words);
    free((void *)text.at);
}

static void
input_past_a_limit_is_refused(void **state)
{
    (void)state;
    const char *path = "large-curve.tmp";
    int file = eve_open(path, O_WRONLY | O_CREAT, 0600);
    assert_true(eve_truncate(file, (EVE_MAX_FILE_MIB << 20) + 1));
    close(file);
    assert_path_refused(path, EVE_ERR_LIMIT, "128 MiB");
    eve_remove(path);

    assert_past_a_limit(repeated("0,0\n", "1,", false, "", EVE_MAX_LINE_BYTES),
                        "line 2: it is longer");
    assert_past_a_limit(repeated("0:01 --> 0:02\n", "la ", false, "", 2000), "line 2: the cue");
    assert_past_a_limit(repeated("0,0\n2e6,1", "", false, "", 0), "line 2: the time");
    assert_past_a_limit(repeated("start,end\n", "1,2\n", false, "", EVE_MAX_REGIONS + 1),
                        "500000 regions");
#ifdef HAVE_EXPAT
    assert_past_a_limit(repeated("<vsq4>", "<a>", false, "", 100000), "nested");
    assert_past_a_limit(repeated("<vsq4>", "<a", true, "/>", 100000), "names");
    assert_past_a_limit(repeated("<vsq4><a ", " a", true, "=''", 400000), "without an element");
#endif
#ifdef HAVE_YAML
    assert_past_a_limit(repeated("ustx_version: 0.7\na: ", "[", false, "", 100000), "nested");
    assert_past_a_limit(repeated("ustx_version: 0.7\n", "%TAG !", true, "! a\n", 1000), "%TAG");
#endif
}

static void
a_million_points_are_read(void **state)
{
    (void)state;
    eve_span text = repeated("time (ms),amount\n", "", true, ",0.5\n", 1000000);
    eve_curve *curve = curve_from_bytes(text, EVE_CURVE_AMOUNT, NULL);
    free((void *)text.at);
    const double *times_s;
    assert_int_equal(eve_curve_points(curve, &times_s, NULL), 1000000);
    assert_near(times_s[999999], 999.999, 1e-9);
    assert_curve(curve, 500, 0.5);
}

typedef struct {
    const char *name;
    eve_curve_kind kind;
    const char *track;
} sample;

static eve_status
read_sample(void *context)
{
    const sample *s = context;
    eve_curve *curve;
    eve_status status = eve_curve_read(s->kind, sample_path(s->name), s->track, 0, &curve, NULL);
    assert_true(status ? !curve : !!curve);
    eve_curve_free(curve);
    return status;
}

static void
every_allocation_may_fail(void **state)
{
    (void)state;
    sample samples[] = {
        {"table/spreadsheet.csv", EVE_CURVE_AMOUNT, NULL},
        {"table/labels-shift-jis.txt", EVE_CURVE_AMOUNT, NULL},
        {"table/regions-utf-16.csv", EVE_CURVE_AMOUNT, NULL},
        {"table/pitch.txt", EVE_CURVE_F0, NULL},
        {"pitch/long.PitchTier", EVE_CURVE_F0, NULL},
        {"pitch/binary.PitchTier", EVE_CURVE_F0, NULL},
        {"pitch/note_wav.frq", EVE_CURVE_F0, NULL},
        {"ust/song.ust", EVE_CURVE_AMOUNT, NULL},
        {"subrip/cues.srt", EVE_CURVE_AMOUNT, NULL},
        {"midi/song.mid", EVE_CURVE_AMOUNT, NULL},
        {"midi/song.mid", EVE_CURVE_AMOUNT, "3"},
#ifdef HAVE_EXPAT
        {"vsqx/song.vsqx", EVE_CURVE_AMOUNT, NULL},
#endif
#ifdef HAVE_YAML
        {"ustx/song.ustx", EVE_CURVE_AMOUNT, "1"},
        {"ustx/song.ustx", EVE_CURVE_AMOUNT, "2"},
#endif
    };
    for (size_t i = 0; i < EVE_COUNT(samples); i++)
        assert_true(failing_alloc_sweep(read_sample, &samples[i], EVE_OK) >= 4);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_offset_moves_points_and_cues),
        cmocka_unit_test(messages_begin_with_the_file),
        cmocka_unit_test(other_kinds_of_file_are_named),
        cmocka_unit_test(real_files_of_other_kinds_are_named),
        cmocka_unit_test(input_past_a_limit_is_refused),
        cmocka_unit_test(a_million_points_are_read),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
