/* WAV headers for lengths that are too great to write in a test. libsndfile is the judge. */
#include "support/check.h"

#include "audiofile/metadata.h"
#include "audiofile/parts/parts.h"
#include "audiofile/wav.h"
#include "base/system.h"

static SF_INFO
judge_header(int64_t n_frames)
{
    sound_info source = {.rate_hz = 48000, .n_channels = 2};
    wav_layout layout = {.frame_bytes = 6, .has_room = true};
    assert_true(metadata_wav_chunks(SF_FORMAT_WAV | SF_FORMAT_PCM_24, &source, &layout.chunks));
    port file = {.fd = eve_open_scratch(), .seeks = true};
    assert_true(file.fd >= 0);
    assert_true(wav_write_header(&layout, n_frames, &file));
    chunks_clear(&layout.chunks);

    file.length += n_frames * layout.frame_bytes;
    part samples = part_find(&file, 0, false);
    assert_int_equal(samples.audio_end - samples.audio_start, n_frames * layout.frame_bytes);
    assert_null(samples.flaw);

    SF_INFO found = {0};
    file.position = 0;
    SNDFILE *sound = sound_open_port(&file, SFM_READ, &found, &(sound_refusal){0});
    assert_non_null(sound);
    sf_close(sound);
    port_close(&file);
    assert_int_equal(found.frames, n_frames);
    return found;
}

static void
a_wav_past_4_gib_becomes_rf64(void **state)
{
    (void)state;
    const int64_t hour = 3600 * 48000;
    assert_int_equal(judge_header(4 * hour).format, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
    assert_int_equal(judge_header(5 * hour).format, SF_FORMAT_RF64 | SF_FORMAT_PCM_24);
}

int
main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_wav_past_4_gib_becomes_rf64)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
