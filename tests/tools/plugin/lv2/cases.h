/* What the plug-in's tests share. They run in a scratch folder, with $EVE_DB naming the database
 * that the build made. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_LV2_CASES_H
#define EVE_TESTS_TOOLS_PLUGIN_LV2_CASES_H

#include "support/check.h"

#include "support/streams.h"
#include "tools/plugin/lv2/host.h"

enum {
    RATE = 48000,
    TAKE_FRAMES = RATE * 6 / 10
};

/* A sung glide of TAKE_FRAMES; with two channels, they differ. The caller frees it. */
float *take_render(size_t n_channels);

/* The take through the plug-in from a fresh start, with the reported latency taken out. */
float *take_through_plugin(host *h, size_t block_frames);

/* The take through eve-morph with these options, which end with NULL. */
float *take_through_command(size_t n_channels, const char *const *options);

/* Each frees what it renders. */
void assert_plugin_gives(host *h, const float *wanted, size_t block_frames);
void assert_plugin_matches_command(host *h, const char *const *options);
void assert_plugin_passes_voice(host *h);

/* A host that is sure to exist; and the end of it, which checks that the plug-in never used the
 * heap on the audio thread. */
host *open_host(host_kind kind, size_t n_channels);
void close_host(host *h);

/* The first of the models' parameters; the rest of the ports are such too. */
uint32_t first_param_port(const host *h);

/* Choose the model whose parameter a port is, and give the parameter's name. */
const char *choose_model_of(host *h, uint32_t port);

/* Each runs its file's tests, and gives the number that failed. */
int test_bundle(void);
int test_samples(void);
int test_automation(void);
int test_databases(void);

#endif
