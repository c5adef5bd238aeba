/* host PLUGIN IN.wav OUT.wav [WORD]...: exports IN through the binary of a VST3 or a .clap, with
 * the latency taken out. It fails if the audio thread uses the heap. The words are done in their
 * order:
 *
 *   NAME=VALUE, NAME@SECONDS=VALUE   set a control now, or at that time of the export
 *   --rate=HZ                        as the first word: tell the plug-in this rate, not IN's
 *   --block=FRAMES, --at=SECONDS     the export's block size, and IN's place in the song
 *   --rehearse                       play IN elsewhere in the song, and stop in mid-note
 *   --loop=SECONDS                   jump back to the song's start at that time of the export
 *   --load=FILE, --save=FILE         the project's state
 *   --window=SCALE                   show the window until a file named `close` appears */
#include <math.h>
#include <string.h>
#include <time.h>

#include "audiofile/audio.h"
#include "base/process.h"
#include "base/system.h"
#include "tools/plugin/dpf/guest.h"
#include "tools/plugin/dpf/system.h"

const char cli_name[] = "host";

typedef struct {
    const guest *guest;
    recording in;
    uint32_t block_frames;
    int64_t start;
    size_t loop_frames;
    guest_change automation[GUEST_MOST_CHANGES];
    size_t n_automation;
} session;

static void
process(const session *s, guest_block *block)
{
    size_t before = heap_calls();
    s->guest->process(block);
    guest_require(heap_calls() == before);
}

static guest_block
stopped_block(uint32_t n_frames)
{
    static float audio[2][GUEST_MOST_FRAMES];
    memset(audio, 0, sizeof audio);
    return (guest_block){{audio[0], audio[1]}, .n_frames = n_frames};
}

/* A mono file goes to both channels. out may be NULL. */
static void
play_block(const session *s, guest_block *block, size_t at, float *out)
{
    size_t n_channels = s->in.n_channels;
    for (size_t c = 0; c < 2; c++)
        for (size_t i = 0; i < block->n_frames && at + i < s->in.n_frames; i++)
            block->audio[c][i] = s->in.samples[(at + i) * n_channels + c % n_channels];
    block->playing = true;
    process(s, block);
    for (size_t c = 0; out && c < n_channels; c++)
        for (size_t i = 0; i < block->n_frames; i++)
            out[(at + i) * n_channels + c] = block->audio[c][i];
}

static void
rehearse(const session *s)
{
    for (size_t at = 0; at + 500 < s->in.n_frames; at += 500) {
        guest_block block = stopped_block(500);
        block.position = 7777777 + (int64_t)at;
        play_block(s, &block, at, NULL);
    }
}

static void export(const session *s, const char *path)
{
    size_t latency = s->guest->latency(), total = s->in.n_frames + latency;
    float *out = calloc(total + GUEST_MOST_FRAMES, s->in.n_channels * sizeof *out);
    guest_require(out && latency <= 0.01 * s->in.rate_hz);
    for (size_t at = 0; at < total; at += s->block_frames) {
        guest_block block = stopped_block(s->block_frames);
        block.position = s->start + (int64_t)(s->loop_frames ? at % s->loop_frames : at);
        for (const guest_change *c = s->automation; c < s->automation + s->n_automation; c++)
            if (c->frame >= at && c->frame < at + block.n_frames)
                block.changes[block.n_changes++] =
                    (guest_change){c->frame - (uint32_t)at, c->id, c->value};
        play_block(s, &block, at, out);
    }
    recording result = s->in;
    result.samples = out + latency * s->in.n_channels;
    guest_require(recording_save(path, &result, &(eve_error){""}));
    free(out);
}

/* No time passes, so the display stands still. Printing may use the heap. */
static void
show_window(const session *s, double scale)
{
    s->guest->show(scale);
    puts("open");
    for (bool last = false; !last;) {
        last = eve_path_taken("close");
        s->guest->idle();
        guest_block block = stopped_block(0);
        s->guest->process(&block);
        fflush(stdout);
        nanosleep(&(struct timespec){0, 20000000}, NULL);
    }
    s->guest->hide();
}

static void
with_file(void (*use)(FILE *), const char *path, const char *mode)
{
    FILE *file = eve_fopen(path, mode);
    guest_require(file);
    use(file);
    guest_require(fclose(file) == 0);
}

static void
set_control(session *s, char *name, const char *value)
{
    char *time = strchr(name, '@');
    if (time)
        *time++ = '\0';
    guest_block block = stopped_block(1);
    guest_change *change =
        time ? &s->automation[s->n_automation++] : &block.changes[block.n_changes++];
    guest_require(s->n_automation <= GUEST_MOST_CHANGES);
    *change = s->guest->parse(name, value);
    if (time)
        change->frame = (uint32_t)lround(strtod(time, NULL) * s->in.rate_hz);
    else
        process(s, &block);
}

static void
obey(session *s, char *word)
{
    char *value = word + strcspn(word, "=");
    if (*value)
        *value++ = '\0';
    double number = strtod(value, NULL);
    if (strcmp(word, "--block") == 0)
        s->block_frames = (uint32_t)number;
    else if (strcmp(word, "--at") == 0)
        s->start = llround(number * s->in.rate_hz);
    else if (strcmp(word, "--loop") == 0)
        s->loop_frames = (size_t)llround(number * s->in.rate_hz);
    else if (strcmp(word, "--rehearse") == 0)
        rehearse(s);
    else if (strcmp(word, "--load") == 0)
        with_file(s->guest->load, value, "r");
    else if (strcmp(word, "--save") == 0)
        with_file(s->guest->save, value, "w");
    else if (strcmp(word, "--window") == 0)
        show_window(s, number);
    else
        set_control(s, word, value);
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, true);
    guest_require(argc >= 4);
    session s = {strstr(argv[1], ".clap") ? &CLAP_GUEST : &VST3_GUEST, .block_frames = 256};
    guest_require(recording_load(argv[2], &s.in, &(eve_error){""}) && s.in.n_channels <= 2);
    size_t before = heap_calls();
    bool other_rate = argc > 4 && strncmp(argv[4], "--rate=", 7) == 0;
    s.guest->open(argv[1], other_rate ? strtod(argv[4] + 7, NULL) : s.in.rate_hz);
    guest_require(heap_calls() > before); /* or the count would prove nothing */
    for (int i = 4 + other_rate; i < argc; i++)
        obey(&s, argv[i]);
    export(&s, argv[3]);
    s.guest->close();
    free(s.in.samples);
    return 0;
}
