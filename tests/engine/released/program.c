/* A program written for release 1.0, whose header lies beside it. It makes each of that release's
 * stream calls and checks what the header promised. */
#include "eve.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE = 22050,
    N = 2 * RATE
};

#define CHECK(claim) check(claim, #claim, __LINE__)

static float x[2 * N], y[2 * N], kept[N];

static void
check(bool holds, const char *claim, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: not so: %s\n", line, claim);
    exit(1);
}

static void
sing(void)
{
    for (int i = 0; i < N; i++)
        for (int k = 1; k <= 20; k++)
            x[i] += (float)(0.1 / k * sin(6.283185307179586 * 200 * k * i / RATE));
}

static void
run(eve_stream *stream, uint64_t seed)
{
    size_t latency = eve_stream_latency(stream);
    CHECK(latency < N);
    eve_stream_reset(stream, seed);
    eve_stream_process(stream, x, y, N + latency);
    memmove(y, y + latency, N * sizeof *y);
}

/* How far y is from another signal, over the voice's power. */
static double
distance(const float *other, double from_s, double to_s)
{
    double change = 0, power = 0;
    for (int i = (int)(from_s * RATE); i < (int)(to_s * RATE); i++) {
        change += (y[i] - other[i]) * (y[i] - other[i]);
        power += x[i] * x[i];
    }
    return change / power;
}

static void
models_are_described(void)
{
    const eve_model_info *morph = eve_model_at(0);
    CHECK(morph == eve_model_find("morph") && morph->takes_style && morph->runs_live);
    CHECK(strcmp(morph->default_style, "growl") == 0);
    const eve_param_info *depth = eve_model_param_at(morph, 0);
    CHECK(strcmp(depth->name, "depth") == 0 && !depth->whole && !depth->choices);
    CHECK(depth->min == 0 && depth->max == 4 && depth->initial == 1);
    eve_stream *stream;
    eve_error error;
    CHECK(eve_stream_new("gargle", RATE, 1, 0, &stream, &error) == EVE_ERR_NOT_FOUND);
    CHECK(!stream && strstr(error.message, "gargle"));
}

static void
seeds_and_amounts_work(eve_stream *stream)
{
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(x, 0, 2) > 0.1);
    CHECK(fabs((double)eve_stream_voiced_frames(stream) - N) < 0.05 * N);
    memcpy(kept, y, sizeof kept);
    run(stream, 7);
    CHECK(distance(kept, 0, 2) > 0.01);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(kept, 0, 2) == 0);
    eve_stream_set_amount(stream, 0);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(x, 0, 2) == 0 && eve_stream_voiced_frames(stream) > N / 2);
    eve_stream_set_amount(stream, 1);
}

static void
curves_work(eve_stream *stream)
{
    eve_curve *amount, *f0;
    CHECK(eve_curve_from_regions(&(eve_region){1.2, 1.7, 1, "scream"}, 1, &amount, NULL) == EVE_OK);
    CHECK(strcmp(eve_curve_cue_at(amount, 0)->style, "scream") == 0);
    eve_stream_set_amount_curve(stream, amount);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(x, 0, 1.2) == 0 && distance(x, 1.2, 1.7) > 0.1 && distance(x, 1.7, 2) == 0);
    eve_stream_set_amount_curve(stream, NULL);

    const double times_s[] = {1, 1}, hz[] = {200, 0};
    CHECK(eve_curve_new(EVE_CURVE_F0, times_s, hz, 2, &f0, NULL) == EVE_OK);
    eve_stream_set_f0(stream, 0);
    eve_stream_set_f0_curve(stream, f0);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(x, 0, 1) > 0.1 && distance(x, 1.05, 2) == 0);
    eve_stream_set_f0_curve(stream, NULL);
    eve_stream_set_f0(stream, -1);
    eve_curve_free(amount);
    eve_curve_free(f0);
}

static void
settings_work(eve_stream *stream)
{
    CHECK(eve_stream_set_follow(stream, EVE_FOLLOW_PITCH, 300, 400) == EVE_OK);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(x, 0.1, 1.9) == 0);
    CHECK(eve_stream_set_follow(stream, EVE_FOLLOW_NOTHING, 0, 0) == EVE_OK);
    CHECK(eve_stream_set_param(stream, "depth", 9, NULL) == EVE_ERR_ARG);
    CHECK(eve_stream_set_param(stream, "depth", 0.3, NULL) == EVE_OK);
    run(stream, EVE_DEFAULT_SEED);
    CHECK(distance(kept, 0, 2) > 0.01);
}

int
main(void)
{
    eve_db *db;
    eve_style *style;
    sing();
    models_are_described();
    CHECK(eve_db_open(NULL, 0, &db, NULL) == EVE_OK);
    CHECK(eve_db_load_style(db, "grunt", &style, NULL) == EVE_OK);
    eve_db_close(db);
    for (unsigned flags = 0; flags <= EVE_STREAM_LIVE; flags++) {
        eve_stream *stream;
        CHECK(eve_stream_new(NULL, RATE, 1, flags, &stream, NULL) == EVE_OK);
        CHECK(!flags || eve_stream_latency(stream) <= RATE / 100);
        eve_stream_set_style(stream, style);
        seeds_and_amounts_work(stream);
        curves_work(stream);
        settings_work(stream);
        eve_stream_set_style(stream, NULL);
        CHECK(eve_stream_uses_style(stream, style));
        run(stream, EVE_DEFAULT_SEED);
        CHECK(!eve_stream_uses_style(stream, style) && distance(x, 0, 2) == 0);
        eve_stream_free(stream);
    }
    eve_style_free(style);
    return 0;
}
