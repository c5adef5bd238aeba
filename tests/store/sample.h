/* Exemplars of seeded random numbers, and a scratch folder to store them in. */
#ifndef EVE_TEST_STORE_SAMPLE_H
#define EVE_TEST_STORE_SAMPLE_H

#include "exemplar/exemplar.h"

/* A valid exemplar at 8 kHz with 16-bit audio, looped over its middle half. f0_hz is 0 for a
 * pitchless one of three layers. The same arguments give the same exemplar. */
eve_exemplar *sample_exemplar(double f0_hz, double length_s, size_t n_bands);

/* Bit for bit. */
bool sample_same_analysis(const eve_exemplar *a, const eve_exemplar *b);
bool sample_same(const eve_exemplar *a, const eve_exemplar *b);

/* Store sample_exemplar(f0_hz, 0.25, 8), creating the file if need be. */
eve_status sample_store(const char *path, const char *name, const char *style, double f0_hz);

/* Change a database behind the library's back. */
bool sample_run_sql(const char *path, const char *sql);

/* Set-up and tear-down for cmocka: work in an empty folder, which is also HOME. */
int scratch_enter(void **state);
int scratch_leave(void **state);
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)

/* The result comes from malloc; NULL if there is no such file. */
unsigned char *scratch_read(const char *path, size_t *n_bytes);
bool scratch_write(const char *path, const void *bytes, size_t n_bytes);

#endif
