/* What the bundle tells a host. */
#include "tools/plugin/lv2/cases.h"

#include <lv2/presets/presets.h>
#include <stdio.h>
#include <string.h>

/* Saved sessions hold these numbers. New ports and new menu entries go at the ends of the lists;
 * a change anywhere else breaks people's work. */
static const char *const PORTS[] = {
    "", "requests replies latency in out ",
    "requests replies latency in_left in_right out_left out_right "};
static const char CONTROLS[] =
    "enabled model style amount quality follow "
    "morph_depth morph_jitter morph_shimmer morph_clean_below morph_clean_above morph_tilt "
    "eve_distortion_filters eve_distortion_noise eve_distortion_timbre "
    "eve_rattle_filters eve_rattle_noise eve_rattle_timbre "
    "eve_growl_filters eve_growl_noise eve_growl_timbre "
    "eve_grunt_filters eve_grunt_noise eve_grunt_timbre "
    "eve_scream_filters eve_scream_noise eve_scream_timbre "
    "angus_modulators angus_depth angus_highpass angus_mix angus_noise_amp angus_wander "
    "octave_rough_octaves octave_rough_contrast octave_rough_jitter octave_rough_shimmer "
    "subharmonic_count subharmonic_level subharmonic_drift subharmonic_top "
    "instrument_timbre instrument_octave instrument_scale instrument_key instrument_mute_unvoiced ";
static const char *const MENUS[][2] = {
    {"model", "morph,eve-distortion,eve-rattle,eve-growl,eve-grunt,eve-scream,angus,octave-rough,"
              "subharmonic,instrument,"},
    {"style", "model's default,your "
              "own,growl,distortion,rattle,grunt,scream,fry,throat,breathy,trumpet,bass,"},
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
        append(wanted, PORTS[n_channels], CONTROLS);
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
    float *sounds[32] = {take_render(2)};
    size_t n_sounds = 1;
    assert_in_range(lilv_nodes_size(presets), 5, 31);
    host_choose(h, "quality", "live");
    LILV_FOREACH(nodes, i, presets)
    {
        *host_control(h, "amount") = 0;
        host_load_preset(h, lilv_nodes_get(presets, i));
        assert_true(*host_control(h, "quality") == 1);
        float *y = take_through_plugin(h, 512);
        for (size_t k = 0; k < n_sounds; k++)
            assert_between(test_change_db(sounds[k], y, 2 * TAKE_FRAMES), -35, 15);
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
        cmocka_unit_test(the_menu_offers_every_installed_style),
        cmocka_unit_test(each_preset_is_a_sound_of_its_own),
        cmocka_unit_test(rates_outside_the_engines_range_are_refused),
    };
    return cmocka_run_group_tests(bundle, NULL, NULL);
}
