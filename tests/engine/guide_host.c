/* Calls the functions of docs/guides/embedding.md on raw floats; see guide.sh. */
#include <eve.h>
#include <stdio.h>
#include <string.h>

enum {
    RATE = 44100,
    BLOCK = 100
};

eve_status growl_regions(const eve_style *growl, const eve_style *scream, float *audio,
                         size_t n_frames, eve_error *error);
void on_block(eve_stream *stream, uint64_t *expected, uint64_t position, double amount,
              float *const *channels, size_t n_frames);
eve_status growl_note(const eve_style *style, double f0_hz, float *audio, size_t n_frames,
                      eve_error *error);

static float audio[10 * RATE];

/* A second is played, then the host jumps back to the top. */
static eve_status
play_blocks(const eve_style *style, size_t n_frames)
{
    eve_stream *stream;
    eve_status status = eve_stream_new(NULL, RATE, 1, EVE_STREAM_LIVE, &stream, NULL);
    if (status)
        return status;
    eve_stream_set_style(stream, style);
    uint64_t expected = 0;
    size_t latency = eve_stream_latency(stream);
    for (size_t at = 0; at < RATE; at += BLOCK) {
        float block[BLOCK];
        on_block(stream, &expected, at, 1, &(float *){memcpy(block, audio + at, sizeof block)},
                 BLOCK);
    }
    for (size_t at = 0; at < n_frames + latency; at += BLOCK)
        on_block(stream, &expected, at, 1, &(float *){audio + at}, BLOCK);
    memmove(audio, audio + latency, n_frames * sizeof *audio);
    eve_stream_free(stream);
    return EVE_OK;
}

int
main(int argc, char **argv)
{
    size_t n_frames = fread(audio, sizeof *audio, 9 * (size_t)RATE, stdin);
    eve_db *db = NULL;
    eve_style *growl = NULL, *scream = NULL;
    bool failed = argc != 2 || eve_db_open(NULL, 0, &db, NULL) ||
                  eve_db_load_style(db, "growl", &growl, NULL) ||
                  eve_db_load_style(db, "scream", &scream, NULL);
    if (!failed && strcmp(argv[1], "regions") == 0)
        failed = growl_regions(growl, scream, audio, n_frames, NULL);
    else if (!failed && strcmp(argv[1], "blocks") == 0)
        failed = play_blocks(growl, n_frames);
    else if (!failed)
        failed = growl_note(growl, 220, audio, n_frames, NULL);
    fwrite(audio, sizeof *audio, n_frames, stdout);
    eve_style_free(growl);
    eve_style_free(scream);
    eve_db_close(db);
    return failed;
}
