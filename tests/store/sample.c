#include "store/sample.h"

#include <ftw.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dsp/random.h"

static void *
allocate(size_t count, size_t size)
{
    void *items = calloc(count + 1, size);
    if (!items)
        abort();
    return items;
}

static float *
random_floats(eve_random *random, size_t n, double low, double high)
{
    float *x = allocate(n, sizeof *x);
    for (size_t i = 0; i < n; i++)
        x[i] = (float)eve_random_between(random, low, high);
    return x;
}

static eve_layer
random_layer(eve_random *random, double f0_hz, double length_s, size_t n_bands)
{
    size_t n_rows = (size_t)(length_s * f0_hz * EVE_ROWS_PER_CYCLE);
    eve_layer layer = {f0_hz, n_bands, n_rows, n_rows / 4, 3 * n_rows / 4, NULL, NULL, NULL, NULL};
    layer.gains = allocate(n_rows * n_bands, sizeof *layer.gains);
    for (size_t i = 0; i < n_rows * n_bands; i++) {
        /* Even within +-1.22, which makes the mean power 1. */
        layer.gains[i].re = (int16_t)eve_random_between(random, -5017, 5017);
        layer.gains[i].im = (int16_t)eve_random_between(random, -5017, 5017);
    }
    layer.harmonics = allocate(eve_layer_knots(&layer) * n_bands, sizeof *layer.harmonics);
    for (size_t i = 0; i < eve_layer_knots(&layer) * n_bands; i++) {
        layer.harmonics[i].amplitude = (float)eve_random_between(random, 0, 0.1);
        layer.harmonics[i].phase = (float)eve_random_between(random, -3, 3);
    }
    layer.steadiness = random_floats(random, n_bands, 0, 1);
    layer.amplitude = random_floats(random, n_bands, 0.01, 0.1);
    return layer;
}

eve_exemplar *
sample_exemplar(double f0_hz, double length_s, size_t n_bands)
{
    eve_random random = eve_random_seeded((uint64_t)(1000 * f0_hz));
    eve_exemplar *exemplar = eve_exemplar_new();
    if (!exemplar)
        abort();
    eve_exemplar_info *info = &exemplar->info;
    info->rate_hz = 8000;
    info->n_frames = (size_t)(length_s * info->rate_hz);
    info->loop_start_s = length_s / 4;
    info->loop_end_s = 3 * length_s / 4;
    exemplar->audio = random_floats(&random, info->n_frames, -32768, 32767);
    for (size_t i = 0; i < info->n_frames; i++)
        exemplar->audio[i] = (float)(int)exemplar->audio[i] / 32768;
    exemplar->character = (eve_character_info){f0_hz, 3, f0_hz / 3, {-9, -3, -2, NAN}, 0.02, 0.25};
    if (f0_hz > 0) {
        info->f0_step_s = 0.005;
        info->n_f0 = (size_t)(length_s / info->f0_step_s) + 1;
        exemplar->f0_hz = random_floats(&random, info->n_f0, 0.99 * f0_hz, 1.01 * f0_hz);
    }
    exemplar->n_layers = f0_hz > 0 ? 1 : 3;
    for (size_t i = 0; i < exemplar->n_layers; i++)
        exemplar->layers[i] =
            random_layer(&random, f0_hz > 0 ? f0_hz : 100 << i, length_s, n_bands);
    return exemplar;
}

static bool
same_bytes(const void *a, const void *b, size_t n_bytes)
{
    return n_bytes == 0 || memcmp(a, b, n_bytes) == 0;
}

static bool
same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool
same_layer(const eve_layer *a, const eve_layer *b)
{
    size_t n = a->n_bands;
    return a->f0_hz == b->f0_hz && n == b->n_bands && a->n_rows == b->n_rows &&
           a->loop_start == b->loop_start && a->loop_end == b->loop_end &&
           same_bytes(a->gains, b->gains, a->n_rows * n * sizeof(eve_gain)) &&
           same_bytes(a->harmonics, b->harmonics, eve_layer_knots(a) * n * sizeof(eve_harmonic)) &&
           same_bytes(a->steadiness, b->steadiness, n * sizeof(float)) &&
           same_bytes(a->amplitude, b->amplitude, n * sizeof(float));
}

static bool
same_character(const eve_character_info *a, const eve_character_info *b)
{
    bool same = a->f0_hz == b->f0_hz && a->order == b->order &&
                same_number(a->macro_hz, b->macro_hz) && same_number(a->jitter, b->jitter) &&
                same_number(a->shimmer, b->shimmer);
    for (size_t i = 0; i < EVE_ROUGHNESS_BANDS; i++)
        same = same && same_number(a->roughness_db[i], b->roughness_db[i]);
    return same;
}

bool
sample_same_analysis(const eve_exemplar *a, const eve_exemplar *b)
{
    const eve_exemplar_info *x = &a->info, *y = &b->info;
    bool same = x->rate_hz == y->rate_hz && x->n_frames == y->n_frames &&
                x->loop_start_s == y->loop_start_s && x->loop_end_s == y->loop_end_s &&
                x->f0_step_s == y->f0_step_s && x->n_f0 == y->n_f0 &&
                x->analysis_version == y->analysis_version &&
                same_character(x->character, y->character) && !x->instrument == !y->instrument &&
                a->n_layers == b->n_layers;
    if (same && x->instrument)
        same = same_bytes(x->instrument, y->instrument, sizeof *x->instrument);
    for (size_t i = 0; same && i < a->n_layers; i++)
        same = same_layer(&a->layers[i], &b->layers[i]);
    return same;
}

bool
sample_same(const eve_exemplar *a, const eve_exemplar *b)
{
    return sample_same_analysis(a, b) &&
           same_bytes(a->audio, b->audio, a->info.n_frames * sizeof(float)) &&
           same_bytes(a->f0_hz, b->f0_hz, a->info.n_f0 * sizeof(float));
}

eve_status
sample_store(const char *path, const char *name, const char *style, double f0_hz)
{
    eve_exemplar *exemplar = sample_exemplar(f0_hz, 0.25, 8);
    eve_db *db;
    eve_status status = eve_db_open(path, EVE_DB_WRITE | EVE_DB_CREATE, &db, NULL);
    if (status == EVE_OK)
        status = eve_db_add(db, exemplar, name, style, NULL, 0, NULL);
    eve_db_close(db);
    eve_exemplar_free(exemplar);
    return status;
}

bool
sample_run_sql(const char *path, const char *sql)
{
    sqlite3 *db;
    bool done = sqlite3_open(path, &db) == SQLITE_OK &&
                sqlite3_exec(db, "PRAGMA synchronous = OFF", NULL, NULL, NULL) == SQLITE_OK &&
                sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK;
    sqlite3_close(db);
    return done;
}

int
scratch_enter(void **state)
{
    enum {
        PATH_BYTES = 4096
    };
    char *folder = allocate(PATH_BYTES, 1);
    const char *parent = getenv("TMPDIR");
    snprintf(folder, PATH_BYTES, "%s/eve-store-XXXXXX", parent && *parent == '/' ? parent : "/tmp");
    *state = folder;
    return !mkdtemp(folder) || chdir(folder) || setenv("HOME", folder, 1) || unsetenv("EVE_DB") ||
           unsetenv("XDG_DATA_HOME");
}

static int
remove_one(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

int
scratch_leave(void **state)
{
    char *folder = *state;
    int failed =
        chmod(folder, 0700) || chdir("/") || nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS);
    free(folder);
    return failed;
}

unsigned char *
scratch_read(const char *path, size_t *n_bytes)
{
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    *n_bytes = 0;
    if (!file)
        return NULL;
    unsigned char *bytes = allocate((size_t)about.st_size, 1);
    *n_bytes = fread(bytes, 1, (size_t)about.st_size, file);
    fclose(file);
    return bytes;
}

bool
scratch_write(const char *path, const void *bytes, size_t n_bytes)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    bool written = fwrite(bytes, 1, n_bytes, file) == n_bytes;
    return fclose(file) == 0 && written;
}
