/* The plug-in gives the samples that eve-morph gives. */
#include "tools/plugin/lv2/cases.h"

#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tools/plugin/heap.h"

/* Every test ends by finding no use of the heap, which means something only if it would be seen. */
static void
the_heap_is_watched(void **state)
{
    (void)state;
    if (!heap_watch())
        skip();
    size_t before = heap_calls();
    fftwf_free(fftwf_malloc(64));
    assert_int_equal(heap_calls() - before, 2);
}

static void
every_model_at_every_block_size(void **state)
{
    (void)state;
    static const size_t blocks[] = {1, 64, 4096};
    for (size_t n_channels = 1; n_channels <= 2; n_channels++) {
        host *h = open_host(HOST_BARE, n_channels);
        float *x = glide_render(n_channels);
        for (size_t m = 0; eve_model_at(m); m++) {
            const eve_model_info *model = eve_model_at(m);
            for (int live = 0; live <= 1; live++) {
                const char *options[] = {"--model", model->name,
                                         live && model->runs_live ? "--live" : NULL, NULL};
                float *wanted = glide_through_command(n_channels, options);
                assert_between(test_change_db(x, wanted, GLIDE_FRAMES * n_channels), -25, 10);
                host_choose(h, "model", model->name);
                host_choose(h, "quality", live ? "live" : "studio");
                for (size_t i = 0; i < 3; i++)
                    assert_plugin_gives(h, wanted, blocks[i]);
                if (live && model->runs_live)
                    assert_between(*host_control(h, "latency"), 0, 0.01 * RATE);
                free(wanted);
            }
        }
        free(x);
        close_host(h);
    }
}

static void
every_style_of_the_menu(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    uint32_t port = host_port(h, "style");
    host_choose(h, "style", "growl");
    for (int value = (int)h->values[port]; (float)value <= h->maxima[port]; value++) {
        h->values[port] = (float)value;
        assert_plugin_matches_command(
            h, (const char *[]){"--style", host_menu_word(h, port, (float)value), NULL});
    }
    close_host(h);
}

static void
amount_follow_take_and_bypass(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    *host_control(h, "amount") = 0.7f;
    assert_plugin_matches_command(h, (const char *[]){"--amount", "0.7", NULL});
    *host_control(h, "amount") = 1;
    host_choose(h, "follow", "level");
    assert_plugin_matches_command(h, (const char *[]){"--follow", "level", NULL});
    host_choose(h, "follow", "pitch");
    assert_plugin_matches_command(h, (const char *[]){"--follow", "pitch", NULL});
    *host_control(h, "take") = 7;
    assert_plugin_matches_command(h, (const char *[]){"--follow", "pitch", "--seed", "7", NULL});
    *host_control(h, "enabled") = 0;
    for (size_t m = 0; eve_model_at(m); m++) {
        host_choose(h, "model", eve_model_at(m)->name);
        assert_plugin_passes_voice(h);
    }
    close_host(h);
}

/* All of a model's ports at once, each a different way along its range. The other models' ports
 * keep what they were given, and must make no difference. */
static void
every_parameter(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    for (size_t m = 0; eve_model_at(m); m++) {
        const char *model = eve_model_at(m)->name, *options[40] = {"--model", model};
        char settings[16][64];
        size_t n = 0;
        host_choose(h, "model", model);
        for (uint32_t port = 0; port < h->n_ports; port++) {
            if (model_of(h, port) != model)
                continue;
            float span = h->maxima[port] - h->minima[port];
            float value =
                h->minima[port] + span * (0.03f + 0.04f * (float)n + (n % 3 == 0 ? 0 : 0.6f));
            h->values[port] = span >= 2 ? ceilf(value) : value;
            const char *param = host_symbol(h, port) + strlen(model) + 1;
            const char *word = host_menu_word(h, port, h->values[port]);
            if (word)
                snprintf(settings[n], sizeof settings[n], "%s=%s", param, word);
            else
                snprintf(settings[n], sizeof settings[n], "%s=%.9g", param, h->values[port]);
            options[2 + 2 * n] = "--set";
            options[3 + 2 * n] = settings[n];
            n++;
        }
        assert_plugin_matches_command(h, options);
    }
    close_host(h);
}

static void
a_port_at_its_default_gives_way_to_the_styles_setting(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    host_choose(h, "style", "scream");
    float *usual = glide_through_plugin(h, 64);
    *host_control(h, "morph_effort") = 0.25f;
    assert_plugin_matches_command(
        h, (const char *[]){"--style", "scream", "--set", "effort=0.25", NULL});
    *host_control(h, "morph_effort") = 0;
    assert_plugin_gives(h, usual, 64);
    float *unpushed =
        glide_through_command(1, (const char *[]){"--style", "scream", "--set", "effort=0", NULL});
    assert_between(test_change_db(usual, unpushed, GLIDE_FRAMES), -20, 10);
    free(usual);
    free(unpushed);
    close_host(h);
}

static void
playing_from_the_top_gives_the_same_take_whatever_came_before(void **state)
{
    (void)state;
    host *h = open_host(HOST_FULL, 1);
    float *wanted = glide_through_plugin(h, 64);
    for (int playing = 0; playing <= 1; playing++) {
        host_tell_position(h, 0, (float)playing);
        float *y = glide_from_here(h, 100);
        assert_int_equal(test_change_db(wanted, y, GLIDE_FRAMES) < -200, playing);
        free(y);
    }
    free(wanted);
    close_host(h);
}

/* Shared with the host, it would allocate in run, and crash when it is removed. */
static void
its_fftw_is_its_own(void **state)
{
    (void)state;
    if (access(in_build("tools/plugin/fftw/libfftw3f.a"), R_OK) != 0)
        skip();
    assert_true(fftwf_init_threads());
    fftwf_plan_with_nthreads(2);
    host *h = open_host(HOST_BARE, 1);
    assert_plugin_matches_command(h, (const char *[]){NULL});
    fftwf_cleanup_threads();
    assert_plugin_matches_command(h, (const char *[]){NULL});
    close_host(h);
}

static void
illegal_values_count_as_the_nearest_or_the_default(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    uint32_t first = host_port(h, "enabled");
    float *usual = glide_through_plugin(h, 64);
    for (uint32_t port = first; port < h->n_ports; port++)
        h->values[port] = NAN;
    assert_plugin_gives(h, usual, 64);

    memcpy(h->values, h->maxima, sizeof h->values);
    float *highest = glide_through_plugin(h, 64);
    for (uint32_t port = first; port < h->n_ports; port++)
        h->values[port] = INFINITY;
    assert_plugin_gives(h, highest, 64);
    for (uint32_t port = first; port < h->n_ports; port++)
        h->values[port] = -1e30f;
    assert_plugin_passes_voice(h);

    for (uint32_t port = first; port < h->n_ports; port++)
        lilv_instance_connect_port(h->instance, port, NULL);
    assert_plugin_gives(h, usual, 64);
    free(usual);
    free(highest);
    close_host(h);
}

int
test_samples(void)
{
    const struct CMUnitTest samples[] = {
        cmocka_unit_test(the_heap_is_watched),
        cmocka_unit_test(every_model_at_every_block_size),
        cmocka_unit_test(every_style_of_the_menu),
        cmocka_unit_test(amount_follow_take_and_bypass),
        cmocka_unit_test(every_parameter),
        cmocka_unit_test(a_port_at_its_default_gives_way_to_the_styles_setting),
        cmocka_unit_test(playing_from_the_top_gives_the_same_take_whatever_came_before),
        cmocka_unit_test(its_fftw_is_its_own),
        cmocka_unit_test(illegal_values_count_as_the_nearest_or_the_default),
    };
    return cmocka_run_group_tests(samples, NULL, NULL);
}
