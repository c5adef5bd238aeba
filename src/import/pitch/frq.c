/* UTAU's .frq: a header, then a pitch and an amplitude for each hop, all little-endian. */
#include <stdlib.h>

#include "base/bytes.h"
#include "base/error.h"
#include "import/pitch/points.h"
#include "import/pitch/readers.h"

enum {
    HOP_AT = 8,
    COUNT_AT = 36,
    FRAMES_AT = 40,
    FRAME_BYTES = 16,
    /* The file stores no rate. This is the one that voicebanks have and OpenUtau assumes. */
    RATE_HZ = 44100,
    /* Unvoiced frames hold 0 or 55 Hz, depending on the writer. OpenUtau draws the line here. */
    UNVOICED_UP_TO_HZ = 60,
    /* Writers also leave wild values in noise, which nobody can correct in a binary file. */
    UNVOICED_ABOVE_HZ = 5000,
};

eve_status
eve_read_frq(eve_span bytes, eve_curve **out, eve_error *error)
{
    uint64_t hop = 0, n_frames = 0;
    if (bytes.length >= FRAMES_AT) {
        hop = eve_bytes_get(bytes.at + HOP_AT, 4, EVE_LITTLE_ENDIAN);
        n_frames = eve_bytes_get(bytes.at + COUNT_AT, 4, EVE_LITTLE_ENDIAN);
    }
    if (hop == 0 || hop > RATE_HZ || n_frames > (bytes.length - FRAMES_AT) / FRAME_BYTES)
        return eve_fail(error, EVE_ERR_FORMAT,
                        "the .frq file is damaged or cut short; have the resampler make it again");
    eve_list points = EVE_POINT_LIST;
    eve_status status = EVE_OK;
    for (size_t i = 0; i < n_frames && !status; i++) {
        double f0_hz = eve_bytes_double(bytes.at + FRAMES_AT + i * FRAME_BYTES, EVE_LITTLE_ENDIAN);
        bool voiced = f0_hz > UNVOICED_UP_TO_HZ && f0_hz <= UNVOICED_ABOVE_HZ;
        status = eve_pitch_append(&points, (double)(i * hop) / RATE_HZ, voiced ? f0_hz : 0, error);
    }
    if (!status)
        status = eve_pitch_curve(&points, out, error);
    free(points.items);
    return status;
}
