/* The plug-in in a host. */
#include "tools/plugin/lv2/cases.h"

#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "audiofile/audio.h"
#include "tools/plugin/lv2/heap.h"

extern char **environ;
const char cli_name[] = "test_plugin";

float *
take_render(size_t n_channels)
{
    const test_vowel vowel = {RATE, (double)TAKE_FRAMES / RATE, 170, .glide_to_hz = 260,
                              .vibrato_cents = 30};
    float *voice = test_vowel_render(&vowel), *x = test_noise(TAKE_FRAMES * n_channels, 1e-4, 3);
    for (size_t i = 0; i < TAKE_FRAMES * n_channels; i++)
        x[i] += (i % n_channels ? -0.4f : 1) * voice[i / n_channels];
    free(voice);
    return x;
}

float *
take_through_plugin(host *h, size_t block_frames)
{
    host_restart(h);
    host_run(h, NULL, NULL, 0);
    size_t n_channels = h->n_channels, latency = (size_t)*host_control(h, "latency");
    size_t total = TAKE_FRAMES + latency, take_bytes = TAKE_FRAMES * n_channels * sizeof(float);
    float *x = take_render(n_channels), *y = test_silence(total * n_channels);
    memcpy(y, x, take_bytes);
    free(x);
    for (size_t at = 0; at < total; at += block_frames)
        host_run(h, y + at * n_channels, y + at * n_channels,
                 total - at < block_frames ? total - at : block_frames);
    return memmove(y, y + latency * n_channels, take_bytes);
}

float *
take_through_command(size_t n_channels, const char *const *options)
{
    recording take = {take_render(n_channels), TAKE_FRAMES, n_channels, .rate_hz = RATE};
    assert_true(recording_save("in.wav", &take, &(eve_error){""}));
    free(take.samples);
    char command[4096];
    snprintf(command, sizeof command, "%s/tools/eve-morph", getenv("top_builddir"));
    const char *words[64] = {command, "in.wav", "out.wav"};
    for (size_t i = 0; options[i]; i++)
        words[3 + i] = options[i];
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawn(&child, command, NULL, NULL, (char *const *)words, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(recording_load("out.wav", &take, &(eve_error){""}));
    assert_int_equal(take.n_frames, TAKE_FRAMES);
    return take.samples;
}

void
assert_plugin_gives(host *h, const float *wanted, size_t block_frames)
{
    float *y = take_through_plugin(h, block_frames);
    for (size_t i = 0; i < TAKE_FRAMES * h->n_channels; i++)
        if (y[i] != wanted[i])
            fail_msg("in blocks of %zu, sample %zu is %.9g, not %.9g", block_frames, i, y[i],
                     wanted[i]);
    free(y);
}

void
assert_plugin_matches_command(host *h, const char *const *options)
{
    float *x = take_render(h->n_channels), *wanted = take_through_command(h->n_channels, options);
    assert_between(test_change_db(x, wanted, TAKE_FRAMES * h->n_channels), -45, 10);
    assert_plugin_gives(h, wanted, 64);
    free(x);
    free(wanted);
}

void
assert_plugin_passes_voice(host *h)
{
    float *x = take_render(h->n_channels);
    assert_plugin_gives(h, x, 64);
    free(x);
}

host *
open_host(host_kind kind, size_t n_channels)
{
    host *h = host_new(kind, n_channels, RATE);
    host_require(h != NULL);
    return h;
}

void
close_host(host *h)
{
    size_t n_heap_calls = h->n_heap_calls;
    host_free(h);
    assert_int_equal(n_heap_calls, 0);
}

uint32_t
first_param_port(const host *h)
{
    return host_port(h, "follow") + 1;
}

/* A symbol is the model's name, with _ for -, then _ and the parameter's name. */
const char *
choose_model_of(host *h, uint32_t port)
{
    const char *symbol = host_symbol(h, port);
    for (size_t m = 0; eve_model_at(m); m++) {
        const char *model = eve_model_at(m)->name;
        size_t i = 0;
        while (model[i] && symbol[i] == (model[i] == '-' ? '_' : model[i]))
            i++;
        if (!model[i]) {
            host_choose(h, "model", model);
            return symbol + i + 1;
        }
    }
    host_abort(symbol);
}

static int
remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about;
    (void)kind;
    (void)place;
    return remove(path);
}

int
main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const char *temporary = getenv("TMPDIR");
    char *build = realpath(".", NULL), scratch[4096], database[4096];
    host_require(build != NULL);
    snprintf(database, sizeof database, "%s/samples/exemplars.db", build);
    snprintf(scratch, sizeof scratch, "%s/eve-lv2-XXXXXX",
             temporary && temporary[0] == '/' ? temporary : "/tmp");
    host_require(setenv("top_builddir", build, 1) == 0 && setenv("EVE_DB", database, 1) == 0);
    host_require(mkdtemp(scratch) && chdir(scratch) == 0);
    free(build);
    heap_watch();
    int n_failed = test_bundle() + test_samples() + test_automation() + test_databases();
    return nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0 || n_failed > 0;
}
