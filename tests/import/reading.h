/* Reading curves in tests. */
#ifndef EVE_TESTS_IMPORT_READING_H
#define EVE_TESTS_IMPORT_READING_H

#include "support/check.h"

#include "base/memory.h"
#include "import/text/span.h"

/* The curve in these bytes, which must be readable. */
eve_curve *curve_from_bytes(eve_span bytes, eve_curve_kind kind, const char *track);
eve_curve *curve_from_text(const char *text, eve_curve_kind kind);

/* Reading must fail with this status and a message that holds these words. */
void assert_refused(eve_span bytes, eve_curve_kind kind, const char *track, eve_status status,
                    const char *words);

/* Check pairs of time and value, then free the curve. */
#define assert_curve(curve, ...)                                                                   \
    check_curve(curve, (const double[]){__VA_ARGS__}, EVE_COUNT(((const double[]){__VA_ARGS__})))
void check_curve(eve_curve *curve, const double *pairs, size_t n_numbers);

/* The next three results last until the same function is called again. */

/* The path of a sample in tests/fuzz/seeds, where the tests and the fuzzers share them. */
const char *sample_path(const char *name);

/* The path of a file in the corpus; skips the test if there is no corpus. */
const char *corpus_path(const char *name);

/* The text of a small file, with the first `from` in it replaced by `to`. */
eve_span edited_file(const char *path, const char *from, const char *to);

/* UTF-8 text in CP932, CP1252, UTF-16LE or UTF-16BE, or with a mark in UTF-16 or UTF-32. Free its
 * `at`. */
eve_span encoded(const char *text, const char *encoding);

#endif
