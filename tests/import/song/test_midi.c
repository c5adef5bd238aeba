/* The growl in MIDI files. The times here are worked out from beats, not from the reader. */
#include "import/reading.h"

#include "base/bytes.h"

#define STEP(time_s, from, to) (time_s) - 1e-6, (from), (time_s) + 1e-6, (to)

/* A file of one track, whose events are given in hexadecimal. It lasts until the next call. */
static eve_span
one_track(unsigned division, const char *events)
{
    static unsigned char file[256] = "MThd\0\0\0\6\0\0\0\1..MTrk";
    const size_t division_at = 12, length_at = 18, events_at = 22;
    size_t length = events_at;
    for (char *end; *events; events = end)
        file[length++] = (unsigned char)strtoul(events, &end, 16);
    eve_bytes_put(file + division_at, 2, EVE_BIG_ENDIAN, division);
    eve_bytes_put(file + length_at, 4, EVE_BIG_ENDIAN, length - events_at);
    return (eve_span){(const char *)file, length};
}

/* With one unit a beat at the default 120, a unit is 0.5 s. */
static eve_curve *
beats(const char *events, const char *track)
{
    return curve_from_bytes(one_track(1, events), EVE_CURVE_AMOUNT, track);
}

static eve_curve *
sample(const char *name, const char *track)
{
    eve_curve *curve;
    assert_ok(eve_curve_read(EVE_CURVE_AMOUNT, sample_path(name), track, 0, &curve, NULL));
    return curve;
}

/* Two beats at 120 take 1 s, and each later one 1 s. The wheel moves on beats 1, 3 and 4. */
static void
the_wheel_holds_from_event_to_event_through_changes_of_tempo(void **state)
{
    (void)state;
    const double low = 32.0 / 127;
    const char *const tracks[] = {NULL, "2", "lead"};
    for (size_t i = 0; i < EVE_COUNT(tracks); i++)
        assert_curve(sample("midi/song.mid", tracks[i]), 0, 0, STEP(0.5, 0, 1), 1.5, 1,
                     STEP(2, 1, low), STEP(3, low, 0), 99, 0);
    assert_curve(beats("2 B0 1 7F", NULL), STEP(1, 0, 1), 99, 1);
    assert_curve(beats("2 B0 1 7F 2 B0 79 0", NULL), STEP(1, 0, 1), STEP(2, 1, 0));
    assert_curve(beats("0 B0 1 7F 1 B1 1 20 1 B0 1 0", NULL), 0.75, 1, STEP(1, 1, low));
}

static void
another_controller_can_be_asked_for(void **state)
{
    (void)state;
    const char *path = sample_path("midi/song.mid");
    eve_curve *curve;
    eve_error error;
    assert_ok(eve_curve_read_controller(path, NULL, 11, 10, &curve, NULL));
    assert_curve(curve, STEP(10.5, 0, 64.0 / 127), STEP(12, 64.0 / 127, 0));
    assert_int_equal(eve_curve_read_controller(path, NULL, 2, 0, &curve, &error),
                     EVE_ERR_UNSUITABLE);
    assert_non_null(strstr(error.message, "controller 2 never rises above 0, but these do: 1, 11"));
    assert_int_equal(eve_curve_read_controller(path, "3", 1, 0, &curve, NULL), EVE_ERR_UNSUITABLE);
    assert_int_equal(eve_curve_read_controller(path, NULL, 120, 0, &curve, NULL), EVE_ERR_ARG);
    assert_int_equal(eve_curve_read_controller(path, NULL, -1, 0, &curve, NULL), EVE_ERR_ARG);
    path = sample_path("ust/song.ust");
    assert_int_equal(eve_curve_read_controller(path, NULL, 1, 0, &curve, NULL), EVE_ERR_ARG);
    assert_null(curve);
}

static void
without_a_wheel_the_notes_give_the_amount(void **state)
{
    (void)state;
    const double half = 64.0 / 127;
    assert_curve(sample("midi/song.mid", "By note"), 0.5, 0, 0.52, 1, 0.98, 1, 1, 0, 2, 0, 2.5,
                 half, 3, 0);
    static const char *const one_note[] = {
        "2 90 3C 40 2 80 3C 7F",
        "0 B0 1 0 2 90 3C 40 2 3C 0",
        "0 80 3C 0 2 90 3C 40 1 E0 0 50 0 D0 9 1 B0 7B 0 9 FF 2F 0",
        "2 90 3C 40 2 FF 2F 0",
        "2 90 3C 40 1 3C 40 0 3C 0 1 3C 0",
    };
    for (size_t i = 0; i < EVE_COUNT(one_note); i++)
        assert_curve(beats(one_note[i], NULL), 1, 0, 1.02, half, 1.5, half, 1.98, half, 2, 0);
}

/* This sample counts time in film frames: 25 a second, of 40 units each. */
static void
mixed_channels_are_tracks(void **state)
{
    (void)state;
    assert_curve(sample("midi/channels.mid", "1"), 0.98, 1, 1, 0);
    assert_curve(sample("midi/channels.mid", "2"), 1.98, 64.0 / 127, 2, 0);
    assert_refused(one_track(1, "0 90 3C 40 0 99 24 40 1 FF 2F 0"), EVE_CURVE_AMOUNT, NULL,
                   EVE_ERR_ARG, "1 (channel 1), 10 (channel 10)");
}

static void
wrappings_and_names_do_not_matter(void **state)
{
    (void)state;
    char file[256] = "RIFF....RMIDdata....";
    size_t head = strlen(file);
    eve_span plain = one_track(1, "0 FF 3 2 89 CC 2 B0 1 7F 0 FF 2F 0");
    memcpy(file + head, plain.at, plain.length);
    eve_span padded = {file, head + plain.length + 3};
    assert_curve(curve_from_bytes(padded, EVE_CURVE_AMOUNT, "歌"), STEP(1, 0, 1));
}

static void
faults_are_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0 3C 40", "no known kind"},
        {"0 90 3C 90", "no known kind"},
        {"0 90 3C", "ends within an event"},
        {"0 FF 1 7F 41", "ends within an event"},
        {"FF FF FF FF 0 90 3C 40", "ends within an event"},
        {"0 FF 51 3 0 0 0", "the tempo is"},
        {"0 FF 1 8 44 4D 3A 30 30 30 30 3A", ".vsq"},
    };
    for (size_t i = 0; i < EVE_COUNT(cases); i++)
        assert_refused(one_track(1, cases[i][0]), EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT,
                       cases[i][1]);
    assert_refused(one_track(0, ""), EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT, "no unit of time");
    assert_refused(one_track(1, "0 B0 7 64"), EVE_CURVE_AMOUNT, NULL, EVE_ERR_UNSUITABLE, "wheel");
    eve_span whole = one_track(1, "0 90 3C 40 2 3C 0");
    assert_refused(whole, EVE_CURVE_F0, NULL, EVE_ERR_FORMAT, "a MIDI file");
    for (size_t length = sizeof "MThd"; length < whole.length; length++)
        assert_refused((eve_span){whole.at, length}, EVE_CURVE_AMOUNT, NULL, EVE_ERR_FORMAT,
                       "cut short");
    static const char patterns[] = "MThd\0\0\0\6\0\2\0\2\0\1";
    assert_refused((eve_span){patterns, sizeof patterns - 1}, EVE_CURVE_AMOUNT, NULL,
                   EVE_ERR_FORMAT, "format 2");
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wheel_holds_from_event_to_event_through_changes_of_tempo),
        cmocka_unit_test(another_controller_can_be_asked_for),
        cmocka_unit_test(without_a_wheel_the_notes_give_the_amount),
        cmocka_unit_test(mixed_channels_are_tracks),
        cmocka_unit_test(wrappings_and_names_do_not_matter),
        cmocka_unit_test(faults_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
