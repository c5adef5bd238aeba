/* The user's own style, and saved state. */
#include "tools/plugin/lv2/cases.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "audiofile/audio.h"

#define MINE "my \"growls\" é.db"
#define SECOND "triple's \"ü\""

static const char *const FIRST_STYLE[] = {"--db", MINE, "--style", "double", NULL};
static const char *const SECOND_STYLE[] = {"--db", MINE, "--style", SECOND, NULL};

static const char *const DEFAULT_STYLE[] = {NULL};

static void
make_database(const char *path)
{
    static const char *const names[] = {"double", SECOND};
    eve_db *db = NULL;
    assert_ok(eve_db_open(path, EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL));
    for (int i = 0; i < 2; i++) {
        eve_exemplar *exemplar =
            test_exemplar(&(test_vowel){22050, 0.5, 200, .order = 2 + i, .depth = 0.9});
        assert_ok(eve_db_add(db, exemplar, names[i], names[i], NULL, 0, NULL));
        eve_exemplar_free(exemplar);
    }
    eve_db_close(db);
}

/* As a host's file dialogue gives it. It lasts until the next call. */
static const char *
absolute(const char *name)
{
    static char path[4096];
    assert_non_null(getcwd(path, sizeof path / 2));
    snprintf(path + strlen(path), sizeof path / 2, "/%s", name);
    return path;
}

static void
settle(host *h)
{
    host_run(h, NULL, NULL, 0);
    host_work(h);
    host_run(h, NULL, NULL, 0);
}

static host *
open_own(const char *database, const char *style)
{
    host *h = open_host(HOST_FULL, 1);
    host_choose(h, "style", "your own");
    host_set_property(h, HOST_DATABASE, absolute(database));
    if (style)
        host_set_property(h, HOST_STYLE_NAME, style);
    settle(h);
    return h;
}

static void
assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("no '%s' in '%s'", part, text);
}

static void
the_worker_loads_the_first_or_the_named_style(void **state)
{
    (void)state;
    host *h = open_own(MINE, NULL);
    assert_string_equal(host_property(h, HOST_DATABASE), absolute(MINE));
    assert_holds(host_property(h, HOST_STATUS), "double");
    host_set_property(h, HOST_STYLE_NAME, SECOND);
    assert_plugin_matches_command(h, FIRST_STYLE); /* the worker has not had its turn */
    settle(h);
    assert_plugin_matches_command(h, SECOND_STYLE);

    memset(h->told, 0, sizeof h->told);
    host_get_properties(h);
    settle(h);
    assert_string_equal(host_property(h, HOST_DATABASE), absolute(MINE));
    assert_string_equal(host_property(h, HOST_STYLE_NAME), SECOND);
    close_host(h);
}

/* A sanitizer sees if a style is freed while it still fades out. */
static void
styles_are_replaced_and_freed_in_mid_note(void **state)
{
    (void)state;
    host *h = open_own(MINE, NULL);
    float *x = glide_render(1), y[480];
    host_work(h);
    for (size_t i = 0; i < 400; i++) {
        if (i < 300 && i % 5 == 0)
            host_set_property(h, HOST_STYLE_NAME, i % 2 ? SECOND : "double");
        if (i % 67 == 0)
            host_choose(h, "model", i % 2 ? "angus" : "morph");
        host_run(h, x + i * 480 % GLIDE_FRAMES, y, 480);
        assert_between(test_peak(y, 480), 0, 1);
        host_work(h);
    }
    host_choose(h, "model", "morph");
    assert_plugin_matches_command(h, SECOND_STYLE);
    free(x);
    close_host(h);
}

static void
a_bad_choice_keeps_what_played_and_says_why(void **state)
{
    (void)state;
    FILE *text = fopen("text.db", "w");
    host_require(text && fputs("These are the words of a song, and no database.\n", text) >= 0 &&
                 fclose(text) == 0);
    make_database("cut.db");
    assert_int_equal(truncate("cut.db", 20000), 0);
    static const char *const bad[] = {"missing.db", "text.db", "cut.db", "."};
    host *h = open_own("missing.db", NULL);
    host_set_property(h, HOST_DATABASE, absolute(MINE));
    host_set_property(h, HOST_STYLE_NAME, "unheard of");
    settle(h);
    assert_holds(host_property(h, HOST_STATUS), "the styles are double");
    assert_holds(host_property(h, HOST_STATUS), "your earlier style stays");
    host_set_property(h, HOST_STYLE_NAME, "");
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        host_set_property(h, HOST_DATABASE, absolute(bad[i]));
        settle(h);
        assert_holds(host_property(h, HOST_STATUS), absolute(bad[i]));
        assert_holds(h->services.last_logged, absolute(bad[i]));
        assert_plugin_matches_command(h, FIRST_STYLE);
    }
    assert_int_not_equal(access("missing.db", F_OK), 0);
    host_choose(h, "style", "growl");
    assert_plugin_matches_command(h, DEFAULT_STYLE);

    host_choose(h, "style", "your own");
    host_set_property(h, HOST_DATABASE, absolute(MINE));
    settle(h);
    assert_plugin_matches_command(h, FIRST_STYLE);
    close_host(h);
}

static void
a_recording_or_a_styles_file_becomes_the_style(void **state)
{
    (void)state;
    const test_vowel vowel = {44100, 1.5, 200, .order = 3, .depth = 0.9};
    recording growl = {test_vowel_render(&vowel), test_vowel_frames(&vowel), 1, .rate_hz = 44100};
    assert_true(recording_save("my rasp.wav", &growl, &(eve_error){""}));
    free(growl.samples);
    run_command("tools/eve-db-add", (const char *[]){"--db", "rasp.db", "my rasp.wav", NULL});
    run_command("tools/eve-db", (const char *[]){"export", "--db", MINE, "--style", SECOND,
                                                 "second.evestyle", NULL});

    host *h = open_own("my rasp.wav", NULL);
    assert_string_equal(host_property(h, HOST_STATUS), "your own style is 'my rasp'");
    assert_plugin_matches_command(h,
                                  (const char *[]){"--db", "rasp.db", "--style", "my rasp", NULL});
    host_set_property(h, HOST_DATABASE, absolute("second.evestyle"));
    settle(h);
    assert_plugin_matches_command(h, SECOND_STYLE);
    close_host(h);
}

static void
a_style_that_is_not_heard_gets_a_warning(void **state)
{
    (void)state;
    host *h = open_own(MINE, NULL);
    host_choose(h, "style", "growl");
    settle(h);
    assert_holds(host_property(h, HOST_STATUS), "set Style to 'your own'");
    host_choose(h, "model", "eve-growl");
    settle(h);
    assert_holds(host_property(h, HOST_STATUS), "ignores Style");
    assert_holds(h->services.last_logged, "ignores Style");
    close_host(h);
}

static void
a_refused_request_changes_nothing(void **state)
{
    (void)state;
    host *h = open_own(MINE, NULL);
    char endless[5000] = "";
    memset(endless, 'a', sizeof endless - 1);
    host_set_property(h, HOST_DATABASE, endless);
    settle(h);
    assert_holds(host_property(h, HOST_STATUS), "longer than 4095");
    for (size_t i = 0; i <= QUEUE_LENGTH; i++)
        host_set_property(h, HOST_STYLE_NAME, i < QUEUE_LENGTH ? "double" : SECOND);
    host_run(h, NULL, NULL, 0);
    assert_holds(host_property(h, HOST_STATUS), "busy");
    settle(h);
    assert_plugin_matches_command(h, FIRST_STYLE);
    close_host(h);

    h = open_host(HOST_NO_WORKER, 1);
    host_set_property(h, HOST_DATABASE, absolute(MINE));
    host_run(h, NULL, NULL, 0);
    assert_holds(host_property(h, HOST_STATUS), "no worker");
    close_host(h);
}

static host *
open_with_usual_database(host_kind kind, const char *name)
{
    char usual[4096];
    snprintf(usual, sizeof usual, "%s", getenv("EVE_DB"));
    assert_int_equal(setenv("EVE_DB", absolute(name), 1), 0);
    host *h = open_host(kind, 1);
    assert_int_equal(setenv("EVE_DB", usual, 1), 0);
    return h;
}

static void
the_usual_database_may_be_missing_or_the_users_own(void **state)
{
    (void)state;
    host *h = open_with_usual_database(HOST_FULL, "missing.db");
    assert_holds(h->services.last_logged, "missing.db");
    assert_plugin_matches_command(h, (const char *[]){"--model", "eve-growl", NULL});
    assert_holds(host_property(h, HOST_STATUS), "missing.db");
    assert_holds(host_property(h, HOST_STATUS), "eve-growl plays instead");
    close_host(h);

    h = open_with_usual_database(HOST_NO_WORKER, MINE);
    host_choose(h, "style", "your own");
    assert_plugin_matches_command(h, FIRST_STYLE);
    host_save(h, absolute("unnamed"));
    close_host(h);

    /* The session keeps the style that played, whichever is first by name later. */
    h = open_host(HOST_FULL, 1);
    host_restore(h, absolute("unnamed"), false);
    assert_plugin_matches_command(h, FIRST_STYLE);
    close_host(h);
}

static void
a_session_comes_back_in_any_host_without_its_database(void **state)
{
    (void)state;
    make_database("gone.db");
    host *h = open_own("gone.db", SECOND);
    *host_control(h, "amount") = 0.75f;
    *host_control(h, "morph_depth") = 1.5f;
    host_choose(h, "quality", "live");
    host_save(h, absolute("session"));
    close_host(h);
    assert_int_equal(remove("gone.db"), 0);
    for (host_kind kind = HOST_NO_WORKER; kind <= HOST_FULL; kind++) {
        h = open_host(kind, 1);
        host_restore(h, absolute("session"), kind == HOST_FULL);
        host_run(h, NULL, NULL, 0);
        assert_string_equal(host_property(h, HOST_STYLE_NAME), SECOND);
        assert_plugin_matches_command(h, (const char *[]){"--db", MINE, "--style", SECOND, "--live",
                                                          "--amount", "0.75", "--set", "depth=1.5",
                                                          NULL});
        close_host(h);
    }
}

/* Release 1.0 saved the path and the name alone. */
static void
a_session_of_the_first_release_loads(void **state)
{
    (void)state;
    make_database("old.db");
    FILE *file = fopen("state.ttl", "w");
    host_require(file != NULL);
    fputs("@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
          "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
          "<> a pset:Preset ; lv2:appliesTo <urn:eve:mono> ;\n"
          "  lv2:port [ lv2:symbol \"style\" ; pset:value 1.0 ] ;\n"
          "  <http://lv2plug.in/ns/ext/state#state> [\n"
          "    <" HOST_DATABASE "> <old.db> ; <" HOST_STYLE_NAME "> \"\" ] .\n",
          file);
    assert_int_equal(fclose(file), 0);
    host *h = open_host(HOST_FULL, 1);
    host_restore(h, absolute("."), true);
    assert_plugin_matches_command(h, FIRST_STYLE);
    close_host(h);
}

static void
a_restore_overrules_requests_in_flight(void **state)
{
    (void)state;
    host *h = open_own(MINE, NULL);
    host_save(h, absolute("first"));
    for (int worked = 0; worked <= 1; worked++) {
        host_set_property(h, HOST_STYLE_NAME, SECOND);
        host_run(h, NULL, NULL, 0);
        if (worked)
            host_work(h);
        host_restore(h, absolute("first"), false);
        settle(h);
        assert_plugin_matches_command(h, FIRST_STYLE);
    }
    close_host(h);
}

static void
a_session_saved_while_its_database_is_away_still_names_it(void **state)
{
    (void)state;
    assert_int_equal(rename(MINE, "away.db"), 0);
    host *h = open_own(MINE, SECOND);
    host_save(h, absolute("away"));
    host_restore(h, absolute("away"), false);
    assert_plugin_matches_command(h, DEFAULT_STYLE);
    assert_holds(host_property(h, HOST_STATUS), "default plays instead");
    assert_int_equal(rename("away.db", MINE), 0);
    host_restore(h, absolute("away"), false);
    assert_plugin_matches_command(h, SECOND_STYLE);
    close_host(h);
}

static int
set_up(void **state)
{
    (void)state;
    make_database(MINE);
    return 0;
}

int
test_databases(void)
{
    const struct CMUnitTest databases[] = {
        cmocka_unit_test(the_worker_loads_the_first_or_the_named_style),
        cmocka_unit_test(styles_are_replaced_and_freed_in_mid_note),
        cmocka_unit_test(a_bad_choice_keeps_what_played_and_says_why),
        cmocka_unit_test(a_recording_or_a_styles_file_becomes_the_style),
        cmocka_unit_test(a_style_that_is_not_heard_gets_a_warning),
        cmocka_unit_test(a_session_of_the_first_release_loads),
        cmocka_unit_test(a_refused_request_changes_nothing),
        cmocka_unit_test(the_usual_database_may_be_missing_or_the_users_own),
        cmocka_unit_test(a_session_comes_back_in_any_host_without_its_database),
        cmocka_unit_test(a_restore_overrules_requests_in_flight),
        cmocka_unit_test(a_session_saved_while_its_database_is_away_still_names_it),
    };
    return cmocka_run_group_tests(databases, set_up, NULL);
}
