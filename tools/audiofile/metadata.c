#include "config.h"

#include "audiofile/metadata.h"

#include "audiofile/formats.h"
#include "audiofile/preface.h"
#include "eve.h"

#include <stdlib.h>
#include <string.h>

#define MAX_CUES 2500              /* as many as libsndfile reads */
#define MAX_HEADER_BYTES (1 << 18) /* more than libsndfile writes */

/* The "fmt " chunk. */
enum {
    FMT_PCM_BYTES = 16,
    FMT_EXTENSIBLE = 0xFFFE,
    FMT_CHANNEL_MASK = 20,
    FMT_EXTENSIBLE_BYTES = 40,
};

typedef SF_CUES_VAR(MAX_CUES) cue_table;
typedef SF_BROADCAST_INFO_VAR(8192) broadcast_info;

/* NULL if the source has none. */
static cue_table *
read_cues(SNDFILE *from)
{
    uint32_t count = 0;
    if (!sf_command(from, SFC_GET_CUE_COUNT, &count, sizeof count) || count == 0)
        return NULL;
    cue_table *cues = calloc(1, sizeof *cues);
    if (cues && sf_command(from, SFC_GET_CUE, cues, sizeof *cues) && cues->cue_count <= MAX_CUES)
        return cues;
    free(cues);
    return NULL;
}

static void
give_tags(SNDFILE *to, SNDFILE *from)
{
    for (int kind = SF_STR_FIRST; kind <= SF_STR_LAST; kind++) {
        const char *text = sf_get_string(from, kind);
        if (text && *text)
            sf_set_string(to, kind, text);
    }
}

static void
give_layout(SNDFILE *to, const sound_info *source)
{
    int map[EVE_MAX_CHANNELS], size = (int)(source->n_channels * sizeof *map);
    if (sf_command(source->header, SFC_GET_CHANNEL_MAP_INFO, map, size))
        sf_command(to, SFC_SET_CHANNEL_MAP_INFO, map, size);
    if (sf_command(source->header, SFC_WAVEX_GET_AMBISONIC, NULL, 0) == SF_AMBISONIC_B_FORMAT)
        sf_command(to, SFC_WAVEX_SET_AMBISONIC, NULL, SF_AMBISONIC_B_FORMAT);
}

static void
give_wav_extras(SNDFILE *to, SNDFILE *from)
{
    broadcast_info broadcast = {0};
    if (sf_command(from, SFC_GET_BROADCAST_INFO, &broadcast, sizeof broadcast))
        sf_command(to, SFC_SET_BROADCAST_INFO, &broadcast, sizeof broadcast);
    SF_INSTRUMENT instrument = {0};
    if (sf_command(from, SFC_GET_INSTRUMENT, &instrument, sizeof instrument))
        sf_command(to, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
    cue_table *cues = read_cues(from);
    if (cues)
        sf_command(to, SFC_SET_CUE, cues, sizeof *cues);
    free(cues);
}

void
metadata_give(SNDFILE *to, int format, const sound_info *source)
{
    if (!source->header)
        return;
    give_layout(to, source);
    chunks_kind kind = format_is_wav(format)                        ? CHUNKS_WAV
                       : format_container(format) == SF_FORMAT_AIFF ? CHUNKS_AIFF
                                                                    : CHUNKS_NONE;
    if ((kind != CHUNKS_NONE && kind == source->chunks.kind) ||
        format_container(format) == FORMAT_MPEG)
        return;
    give_tags(to, source->header);
    if (kind == CHUNKS_WAV)
        give_wav_extras(to, source->header);
}

/* All the source's chunks if they are of the list's kind; else its ID3 tag, which both share. */
static bool
copy_chunks(const chunk_list *from, chunk_list *to)
{
    for (const chunk *item = from->items; item < from->items + from->count; item++) {
        bool ok = true;
        if (from->kind == to->kind && !chunk_is(item, "fmt "))
            ok = chunks_add_copy(to, item->id, item);
        else if (chunk_is(item, "id3 ") || chunk_is(item, "ID3 "))
            ok = chunks_add_copy(to, to->kind == CHUNKS_WAV ? "id3 " : "ID3 ", item);
        if (!ok)
            return false;
    }
    return true;
}

static const chunk *
extensible_fmt(const chunk_list *list)
{
    const chunk *fmt = chunks_find(list, "fmt ");
    bool is_extensible = fmt && fmt->size >= FMT_EXTENSIBLE_BYTES &&
                         eve_bytes_get(fmt->data, 2, EVE_LITTLE_ENDIAN) == FMT_EXTENSIBLE;
    return is_extensible ? fmt : NULL;
}

/* libsndfile writes a WAV file of no frames into memory, and its chunks are taken from there. */
static bool
draft_wav_chunks(int format, const sound_info *source, chunk_list *list)
{
    port draft = {.memory = calloc(MAX_HEADER_BYTES, 1), .capacity = MAX_HEADER_BYTES};
    SF_INFO info = {
        .samplerate = source->rate_hz, .channels = (int)source->n_channels, .format = format};
    SNDFILE *sound =
        draft.memory ? sound_open_port(&draft, SFM_WRITE, &info, &(sound_refusal){0}) : NULL;
    if (sound) {
        metadata_give(sound, format, source);
        sf_close(sound);
    }
    bool ok = sound && chunks_scan(&draft, 0, list) && chunks_find(list, "fmt ");
    free(draft.memory);
    return ok;
}

bool
metadata_wav_chunks(int format, const sound_info *source, chunk_list *list)
{
    const chunk *old_fmt = extensible_fmt(&source->chunks);
    bool needs_layout = old_fmt || (source->n_channels > 2 && source->chunks.kind != CHUNKS_WAV);
    int container = needs_layout ? SF_FORMAT_WAVEX : SF_FORMAT_WAV;
    if (!draft_wav_chunks(container | format_encoding(format), source, list))
        return false;
    /* Only PCM may leave out the size of the extension, though libsndfile does for floats. */
    chunk *fmt = &list->items[0];
    if (fmt->size == FMT_PCM_BYTES && format_bits(format) == 0 && !chunks_extend(list, fmt, 2))
        return false;
    /* libsndfile would put speakers to channels that have none, such as a recorder's tracks. */
    const chunk *new_fmt = extensible_fmt(list);
    if (old_fmt && new_fmt)
        memcpy(new_fmt->data + FMT_CHANNEL_MASK, old_fmt->data + FMT_CHANNEL_MASK, 4);
    return copy_chunks(&source->chunks, list);
}

/* An AIFF marker: a number from 1, a frame, and a counted name padded to an even size. */
static unsigned char *
put_marker(unsigned char *at, size_t number, uint32_t frame, const char *name)
{
    size_t length = strnlen(name, UINT8_MAX);
    at = eve_bytes_put(at, 2, EVE_BIG_ENDIAN, number);
    at = eve_bytes_put(at, 4, EVE_BIG_ENDIAN, frame);
    at = eve_bytes_put(at, 1, EVE_BIG_ENDIAN, length);
    memcpy(at, name, length);
    return at + length + (length + 1) % 2;
}

/* The sustain loop lies between the marker first_marker and the next. */
static bool
add_aiff_instrument(const SF_INSTRUMENT *instrument, size_t first_marker, chunk_list *list)
{
    enum {
        HIGH_NOTE = 3,
        LOW_VELOCITY = 4,
        HIGH_VELOCITY = 5,
        SUSTAIN_LOOP = 8,
        SIZE = 20,
        FORWARD = 1,
        ALTERNATING = 2
    };
    unsigned char *inst = chunks_add(list, "INST", SIZE);
    if (!inst)
        return false;
    inst[0] = (unsigned char)instrument->basenote;
    inst[LOW_VELOCITY] = 1;
    inst[HIGH_NOTE] = inst[HIGH_VELOCITY] = INT8_MAX;
    bool alternates = instrument->loops[0].mode == SF_LOOP_ALTERNATING;
    unsigned char *at =
        eve_bytes_put(inst + SUSTAIN_LOOP, 2, EVE_BIG_ENDIAN, alternates ? ALTERNATING : FORWARD);
    eve_bytes_put(eve_bytes_put(at, 2, EVE_BIG_ENDIAN, first_marker), 2, EVE_BIG_ENDIAN,
                  first_marker + 1);
    return true;
}

/* libsndfile writes no loops to AIFF. */
static bool
add_aiff_markers(SNDFILE *from, const cue_table *cues, chunk_list *list)
{
    SF_INSTRUMENT instrument = {0};
    bool loops = sf_command(from, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) &&
                 instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE;
    size_t n_cues = cues ? cues->cue_count : 0, n_markers = n_cues + (loops ? 2 : 0);
    if (n_markers == 0)
        return true;
    unsigned char *bytes = calloc(n_markers + 1, 8 + UINT8_MAX);
    if (!bytes)
        return false;
    unsigned char *at = eve_bytes_put(bytes, 2, EVE_BIG_ENDIAN, n_markers);
    for (size_t i = 0; i < n_cues; i++)
        at = put_marker(at, i + 1, cues->cue_points[i].sample_offset, cues->cue_points[i].name);
    if (loops) {
        at = put_marker(at, n_cues + 1, instrument.loops[0].start, "loop start");
        at = put_marker(at, n_cues + 2, instrument.loops[0].end, "loop end");
    }
    bool ok = chunks_add_copy(list, "MARK", &(chunk){.size = (size_t)(at - bytes), .data = bytes});
    free(bytes);
    return ok && (!loops || add_aiff_instrument(&instrument, n_cues + 1, list));
}

/* AIFF's own chunks have no place for an album or a date, so it gets an ID3 tag as well. */
static bool
add_aiff_chunks(const sound_info *source, chunk_list *list)
{
    list->kind = CHUNKS_AIFF;
    if (!source->header || source->chunks.kind == CHUNKS_AIFF)
        return copy_chunks(&source->chunks, list);
    cue_table *cues = read_cues(source->header);
    bool ok = add_aiff_markers(source->header, cues, list) && preface_add_id3(source, list);
    free(cues);
    return ok;
}

bool
metadata_extra_chunks(int format, const sound_info *source, chunk_list *list)
{
    const chunk *flac_blocks = chunks_find(&source->chunks, "fLaC");
    switch (format_container(format)) {
    case SF_FORMAT_AIFF:
        return add_aiff_chunks(source, list);
    case FORMAT_MPEG:
        return preface_add_id3(source, list);
    case SF_FORMAT_OGG:
        return preface_add_comments(source, list);
    case SF_FORMAT_FLAC:
        return !flac_blocks || chunks_add_copy(list, "fLaC", flac_blocks);
    default:
        return true;
    }
}
