/* The plug-in in a host. */
#include "tools/plugin/lv2/cases.h"

#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "audiofile/audio.h"
#include "tools/plugin/heap.h"

extern char **environ;
const char cli_name[] = "test_plugin";

float *
glide_render(size_t n_channels)
{
    const test_vowel vowel = {RATE, (double)GLIDE_FRAMES / RATE, 170, .glide_to_hz = 260,
                              .vibrato_cents = 30};
    float *voice = test_vowel_render(&vowel), *x = test_noise(GLIDE_FRAMES * n_channels, 1e-4, 3);
    for (size_t i = 0; i < GLIDE_FRAMES * n_channels; i++)
        x[i] += (i % n_channels ? -0.4f : 1) * voice[i / n_channels];
    free(voice);
    return x;
}

float *
glide_through_plugin(host *h, size_t block_frames)
{
    host_restart(h);
    return glide_from_here(h, block_frames);
}

float *
glide_from_here(host *h, size_t block_frames)
{
    host_run(h, NULL, NULL, 0);
    size_t n_channels = h->n_channels, latency = (size_t)*host_control(h, "latency");
    size_t total = GLIDE_FRAMES + latency, glide_bytes = GLIDE_FRAMES * n_channels * sizeof(float);
    float *x = glide_render(n_channels), *y = test_silence(total * n_channels);
    memcpy(y, x, glide_bytes);
    free(x);
    for (size_t at = 0; at < total; at += block_frames)
        host_run(h, y + at * n_channels, y + at * n_channels,
                 total - at < block_frames ? total - at : block_frames);
    return memmove(y, y + latency * n_channels, glide_bytes);
}

void
run_command(const char *name, const char *const *arguments)
{
    const char *words[64] = {in_build(name)};
    for (size_t i = 0; arguments[i]; i++)
        words[1 + i] = arguments[i];
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawn(&child, words[0], NULL, NULL, (char *const *)words, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

float *
glide_through_command(size_t n_channels, const char *const *options)
{
    recording glide = {glide_render(n_channels), GLIDE_FRAMES, n_channels, .rate_hz = RATE};
    assert_true(recording_save("in.wav", &glide, &(eve_error){""}));
    free(glide.samples);
    const char *words[60] = {"in.wav", "out.wav"};
    for (size_t i = 0; options[i]; i++)
        words[2 + i] = options[i];
    run_command("tools/eve-morph", words);
    assert_true(recording_load("out.wav", &glide, &(eve_error){""}));
    assert_int_equal(glide.n_frames, GLIDE_FRAMES);
    return glide.samples;
}

void
assert_plugin_gives(host *h, const float *wanted, size_t block_frames)
{
    float *y = glide_through_plugin(h, block_frames);
    for (size_t i = 0; i < GLIDE_FRAMES * h->n_channels; i++)
        if (y[i] != wanted[i])
            fail_msg("in blocks of %zu, sample %zu is %.9g, not %.9g", block_frames, i, y[i],
                     wanted[i]);
    free(y);
}

void
assert_plugin_matches_command(host *h, const char *const *options)
{
    float *x = glide_render(h->n_channels), *wanted = glide_through_command(h->n_channels, options);
    assert_between(test_change_db(x, wanted, GLIDE_FRAMES * h->n_channels), -45, 10);
    assert_plugin_gives(h, wanted, 64);
    free(x);
    free(wanted);
}

void
assert_plugin_passes_voice(host *h)
{
    float *x = glide_render(h->n_channels);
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

/* A symbol is the model's name, with _ for -, then _ and the parameter's name. */
const char *
model_of(const host *h, uint32_t port)
{
    const char *symbol = host_symbol(h, port);
    for (size_t m = 0; eve_model_at(m); m++) {
        const char *model = eve_model_at(m)->name;
        size_t i = 0;
        while (model[i] && symbol[i] == (model[i] == '-' ? '_' : model[i]))
            i++;
        if (!model[i])
            return model;
    }
    return NULL;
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
