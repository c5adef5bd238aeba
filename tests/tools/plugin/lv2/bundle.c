/* What the bundle tells a host. */
#include "tools/plugin/lv2/cases.h"

#include <lv2/port-groups/port-groups.h>
#include <lv2/port-props/port-props.h>
#include <lv2/presets/presets.h>
#include <stdio.h>
#include <string.h>

/* Saved sessions hold these numbers. New ports and new menu entries go at the ends of the lists;
 * a change anywhere else breaks people's work. */
static const char *const PORTS[] = {
    "", "requests replies latency in out ",
    "requests replies latency in_left in_right out_left out_right "};
static const struct {
    const char *symbol;
    float min, max, initial;
} CONTROLS[] = {
    {"enabled", 0, 1, 1},
    {"model", 0, 9, 0},
    {"style", 0, 12, 0},
    {"amount", 0, 1, 1},
    {"quality", 0, 1, 0},
    {"follow", 0, 2, 0},
    {"morph_depth", 0, 4, 1},
    {"morph_jitter", 0, 2, 1},
    {"morph_shimmer", 0, 2, 1},
    {"morph_clean_below", 0, 8000, 0},
    {"morph_clean_above", 500, 20000, 20000},
    {"morph_tilt", 0, 1, 0},
    {"eve_distortion_filters", 0, 2, 1},
    {"eve_distortion_noise", 0, 1, 0.15f},
    {"eve_distortion_timbre", 0.6f, 1.5f, 0.95f},
    {"eve_rattle_filters", 0, 2, 1},
    {"eve_rattle_noise", 0, 1, 0},
    {"eve_rattle_timbre", 0.6f, 1.5f, 1},
    {"eve_growl_filters", 0, 2, 1},
    {"eve_growl_noise", 0, 1, 0.25f},
    {"eve_growl_timbre", 0.6f, 1.5f, 0.8f},
    {"eve_grunt_filters", 0, 2, 1},
    {"eve_grunt_noise", 0, 1, 0.8f},
    {"eve_grunt_timbre", 0.6f, 1.5f, 0.85f},
    {"eve_scream_filters", 0, 2, 1},
    {"eve_scream_noise", 0, 1, 0.65f},
    {"eve_scream_timbre", 0.6f, 1.5f, 1.2f},
    {"angus_modulators", 1, 25, 3},
    {"angus_depth", 0, 1, 0.6f},
    {"angus_highpass", 0, 8000, 500},
    {"angus_mix", 0, 4, 1},
    {"angus_noise_amp", 0, 20, 1},
    {"angus_wander", 0, 24, 0},
    {"octave_rough_octaves", 1, 3, 1},
    {"octave_rough_contrast", 0, 60, 5},
    {"octave_rough_jitter", 0, 10, 1},
    {"octave_rough_shimmer", 0, 9, 2},
    {"subharmonic_count", 1, 8, 2},
    {"subharmonic_level", -40, 6, -8},
    {"subharmonic_drift", 0, 1, 0.4f},
    {"subharmonic_top", 500, 16000, 8000},
    {"instrument_timbre", 0, 1, 1},
    {"instrument_octave", -2, 2, 0},
    {"instrument_scale", 0, 8, 0},
    {"instrument_key", 0, 11, 0},
    {"instrument_mute_unvoiced", 0, 1, 1},
    {"take", 1, 100, 1},
    {"morph_effort", 0, 2, 0},
    {"morph_formant", -6, 6, 0},
    {"morph_keep_note", 0, 2, 0},
};
static const char *const MENUS[][2] = {
    {"model", "morph,eve-distortion,eve-rattle,eve-growl,eve-grunt,eve-scream,angus,octave-rough,"
              "subharmonic,instrument,"},
    {"style", "model's default,your "
              "own,growl,distortion,rattle,grunt,scream,fry,throat,breathy,trumpet,bass,yell,"},
    {"quality", "studio,live,"},
    {"follow", "nothing,level,pitch,"},
    {"instrument_scale",
     "off,chromatic,major,minor,pentatonic,blues,major-chord,minor-chord,seventh-chord,"},
    {"instrument_key", "C,C#,D,Eb,E,F,F#,G,Ab,A,Bb,B,"},
};

enum {
    LIST_BYTES = 4096
};

static void
append(char list[LIST_BYTES], const char *word, const char *after)
{
    size_t used = strlen(list);
    snprintf(list + used, LIST_BYTES - used, "%s%s", word, after);
}

static void
ports_and_menus_keep_their_numbers(void **state)
{
    (void)state;
    for (size_t n_channels = 1; n_channels <= 2; n_channels++) {
        host *h = open_host(HOST_BARE, n_channels);
        char list[LIST_BYTES] = "", wanted[LIST_BYTES] = "";
        append(wanted, PORTS[n_channels], "");
        for (size_t i = 0; i < sizeof CONTROLS / sizeof *CONTROLS; i++) {
            uint32_t port = host_port(h, CONTROLS[i].symbol);
            append(wanted, CONTROLS[i].symbol, " ");
            assert_near(h->minima[port], CONTROLS[i].min, 1e-6);
            assert_near(h->maxima[port], CONTROLS[i].max, 1e-6);
            assert_near(h->values[port], CONTROLS[i].initial, 1e-6);
        }
        for (uint32_t port = 0; port < h->n_ports; port++)
            append(list, host_symbol(h, port), " ");
        assert_string_equal(list, wanted);
        for (size_t i = 0; i < sizeof MENUS / sizeof *MENUS; i++) {
            uint32_t port = host_port(h, MENUS[i][0]);
            list[0] = '\0';
            for (int value = 0; (float)value <= h->maxima[port]; value++)
                append(list, host_menu_word(h, port, (float)value), ",");
            assert_string_equal(list, MENUS[i][1]);
        }
        assert_int_equal(lilv_plugin_get_latency_port_index(h->plugin), host_port(h, "latency"));
        LilvNodes *required = lilv_plugin_get_required_features(h->plugin);
        assert_int_equal(lilv_nodes_size(required), 0);
        lilv_nodes_free(required);
        close_host(h);
    }
}

/* The caller frees it. */
static LilvNode *
port_value(const host *h, uint32_t port, const char *predicate)
{
    LilvNode *key = lilv_new_uri(h->world, predicate);
    LilvNode *value = lilv_port_get(h->plugin, lilv_plugin_get_port_by_index(h->plugin, port), key);
    lilv_node_free(key);
    assert_non_null(value);
    return value;
}

static int
priority_of(const host *h, uint32_t port)
{
    LilvNode *value = port_value(h, port, LV2_PORT_PROPS__displayPriority);
    int priority = lilv_node_as_int(value);
    lilv_node_free(value);
    return priority;
}

static void
it_names_its_maintainer_and_puts_the_main_controls_first(void **state)
{
    (void)state;
    host *h = open_host(HOST_BARE, 1);
    LilvNode *maintainer = lilv_plugin_get_author_name(h->plugin);
    assert_string_equal(lilv_node_as_string(maintainer), "eve");
    lilv_node_free(maintainer);
    int lowest_main = priority_of(h, host_port(h, "quality"));
    assert_true(priority_of(h, host_port(h, "morph_effort")) > lowest_main);
    for (uint32_t port = host_port(h, "enabled"); port < h->n_ports; port++) {
        LilvNode *group = port_value(h, port, LV2_PORT_GROUPS__group);
        assert_string_equal(lilv_node_as_string(group) + strlen("urn:eve:group:"),
                            priority_of(h, port) >= lowest_main ? "main" : model_of(h, port));
        lilv_node_free(group);
    }
    close_host(h);
}

static void
the_menu_offers_every_installed_style(void **state)
{
    (void)state;
    host *h = open_host(HOST_FULL, 1);
    assert_string_equal(h->services.last_logged, "");
    eve_db *db = NULL;
    eve_listing *listing = NULL;
    assert_ok(eve_db_open(NULL, 0, &db, NULL));
    assert_ok(eve_db_list(db, &listing, NULL));
    for (size_t i = 0; eve_listing_style_at(listing, i); i++)
        host_choose(h, "style", eve_listing_style_at(listing, i));
    eve_listing_free(listing);
    eve_db_close(db);
    close_host(h);
}

static void
each_preset_is_a_sound_of_its_own(void **state)
{
    (void)state;
    host *h = open_host(HOST_FULL, 2);
    LilvNode *preset_class = lilv_new_uri(h->world, LV2_PRESETS__Preset);
    LilvNodes *presets = lilv_plugin_get_related(h->plugin, preset_class);
    float *sounds[32] = {glide_render(2)};
    size_t n_sounds = 1;
    assert_in_range(lilv_nodes_size(presets), 5, 31);
    host_choose(h, "quality", "live");
    LILV_FOREACH(nodes, i, presets)
    {
        *host_control(h, "amount") = 0;
        host_load_preset(h, lilv_nodes_get(presets, i));
        assert_true(*host_control(h, "quality") == 1);
        float *y = glide_through_plugin(h, 512);
        for (size_t k = 0; k < n_sounds; k++)
            assert_between(test_change_db(sounds[k], y, 2 * GLIDE_FRAMES), -35, 15);
        sounds[n_sounds++] = y;
    }
    while (n_sounds > 0)
        free(sounds[--n_sounds]);
    lilv_nodes_free(presets);
    lilv_node_free(preset_class);
    close_host(h);
}

static void
rates_outside_the_engines_range_are_refused(void **state)
{
    (void)state;
    assert_null(host_new(HOST_FULL, 1, 384000));
    assert_null(host_new(HOST_FULL, 2, 4000));
    static const double rates_hz[] = {EVE_MIN_RATE_HZ, EVE_MAX_RATE_HZ};
    for (size_t i = 0; i < 2; i++) {
        host *h = host_new(HOST_FULL, 2, rates_hz[i]);
        host_require(h != NULL);
        host_run(h, NULL, NULL, 0);
        assert_between(*host_control(h, "latency"), 0.01 * rates_hz[i], 0.5 * rates_hz[i]);
        host_choose(h, "quality", "live");
        host_run(h, NULL, NULL, 0);
        assert_between(*host_control(h, "latency"), 1, 0.01 * rates_hz[i]);
        close_host(h);
    }
}

int
test_bundle(void)
{
    const struct CMUnitTest bundle[] = {
        cmocka_unit_test(ports_and_menus_keep_their_numbers),
        cmocka_unit_test(it_names_its_maintainer_and_puts_the_main_controls_first),
        cmocka_unit_test(the_menu_offers_every_installed_style),
        cmocka_unit_test(each_preset_is_a_sound_of_its_own),
        cmocka_unit_test(rates_outside_the_engines_range_are_refused),
    };
    return cmocka_run_group_tests(bundle, NULL, NULL);
}
