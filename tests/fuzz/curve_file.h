/* What the targets for curve files share. Each goes in by the door that eve_curve_read uses, so
 * that decoding and telling the format are tried too; its seeds lead it to its own parser. */
#ifndef EVE_FUZZ_CURVE_FILE_H
#define EVE_FUZZ_CURVE_FILE_H

#include <math.h>
#include <stdlib.h>

#include "fuzz/target.h"
#include "import/formats.h"
#include "import/pitch/readers.h"
#include "import/song/readers.h"
#include "import/table/table.h"

static inline void
check_curve(const eve_curve *curve, eve_curve_kind kind)
{
    const double *times_s;
    size_t n_points = eve_curve_points(curve, &times_s, NULL);
    require(n_points > 0);
    for (size_t i = 0; i < n_points; i++) {
        double value = eve_curve_value(curve, times_s[i] + 0.001);
        require(i == 0 || times_s[i] >= times_s[i - 1]);
        require(value >= 0 && value <= (kind == EVE_CURVE_F0 ? 5000 : 1));
    }
    double last_s = -INFINITY;
    const eve_cue_info *cue;
    for (size_t i = 0; (cue = eve_curve_cue_at(curve, i)); i++) {
        require(cue->time_s >= last_s && (!cue->style || strlen(cue->style) > 0));
        last_s = cue->time_s;
    }
}

/* Any bytes give a sound curve, or a message and no curve. */
static inline void
try_wish(const uint8_t *data, size_t size, eve_curve_wish wish)
{
    eve_curve *curve;
    eve_error error = {""};
    if (eve_read_any((eve_span){(const char *)data, size}, wish, &curve, &error)) {
        require(!curve && error.message[0]);
        return;
    }
    check_curve(curve, wish.kind);
    eve_curve_free(curve);
}

static inline void
try_file(const uint8_t *data, size_t size, eve_curve_kind kind, const char *track)
{
    try_wish(data, size, (eve_curve_wish){.kind = kind, .track = track});
}

/* The length picks the way of choosing a track. */
static inline void
try_song(const uint8_t *data, size_t size)
{
    static const char *const tracks[] = {NULL, "1", "2", "By note"};
    try_file(data, size, EVE_CURVE_AMOUNT, tracks[size % 4]);
}

#endif
