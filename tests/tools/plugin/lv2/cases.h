/* What the plug-in's tests share. They run in a scratch folder, with $EVE_DB naming the database
 * that the build made. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_LV2_CASES_H
#define EVE_TESTS_TOOLS_PLUGIN_LV2_CASES_H

#include "support/check.h"

#include "support/streams.h"
#include "tools/plugin/lv2/host.h"

enum {
    RATE = 48000,
    GLIDE_FRAMES = RATE * 6 / 10
};

/* A sung glide of GLIDE_FRAMES; with two channels, they differ. The caller frees it. */
float *glide_render(size_t n_channels);

/* The glide through the plug-in from a fresh start, with the reported latency taken out. */
float *glide_through_plugin(host *h, size_t block_frames);

/* The same without the fresh start. */
float *glide_from_here(host *h, size_t block_frames);

/* Run a program of the build folder, which must succeed. The arguments end with NULL. */
void run_command(const char *name, const char *const *arguments);

/* The glide through eve-morph with these options, which end with NULL. */
float *glide_through_command(size_t n_channels, const char *const *options);

/* Each frees what it renders. */
void assert_plugin_gives(host *h, const float *wanted, size_t block_frames);
void assert_plugin_matches_command(host *h, const char *const *options);
void assert_plugin_passes_voice(host *h);

/* A host that is sure to exist; and the end of it, which checks that the plug-in never used the
 * heap on the audio thread. */
host *open_host(host_kind kind, size_t n_channels);
void close_host(host *h);

/* The model whose parameter a port is; NULL for any other port. */
const char *model_of(const host *h, uint32_t port);

/* Each runs its file's tests, and gives the number that failed. */
int test_bundle(void);
int test_samples(void);
int test_automation(void);
int test_databases(void);

#endif
