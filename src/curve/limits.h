/* What a curve and its file may hold. docs/guides/curves.md states the same figures. */
#ifndef EVE_CURVE_LIMITS_H
#define EVE_CURVE_LIMITS_H

enum {
    EVE_MAX_FILE_MIB = 128,
    EVE_MAX_POINTS = 4000000, /* three hours of pitch at 350 rows a second */
    EVE_MAX_REGIONS = 500000, /* labels, or notes with growl */
    EVE_MAX_TIME_S = 1000000, /* either side of 0 */
    EVE_MAX_LINE_BYTES = 65536,
    EVE_MAX_COLUMNS = 64,
    EVE_MAX_TITLE_LINES = 1000,
    EVE_MAX_NESTING = 32,
    EVE_MAX_TRACKS = 1000,
    EVE_MAX_SONG_ITEMS = 100000, /* each of: parts, tempos, metres */
    EVE_MAX_GROWL_EXPRESSIONS = 8,
    EVE_MAX_XML_NAMES = 1000, /* different ones; the format has about a hundred */
    EVE_MAX_XML_GAP_MIB = 1,  /* without an element */
};

#endif
