#include "config.h"

#include "audiofile/wav.h"

#define DS64_BYTES 28
#define FACT_BYTES 4
#define FMT_PCM 1

static unsigned char *
put_id(unsigned char *at, const char id[4])
{
    for (int i = 0; i < 4; i++)
        *at++ = (unsigned char)id[i];
    return at;
}

static unsigned char *
put_head(unsigned char *at, const char id[4], uint64_t size)
{
    return eve_bytes_put(put_id(at, id), 4, EVE_LITTLE_ENDIAN, size);
}

/* Every encoding but plain PCM states its length in frames too. */
static bool
has_fact(const wav_layout *layout)
{
    return eve_bytes_get(chunks_find(&layout->chunks, "fmt ")->data, 2, EVE_LITTLE_ENDIAN) !=
           FMT_PCM;
}

/* The file's size less its first 8 bytes. */
static uint64_t
riff_size(const wav_layout *layout, int64_t n_frames)
{
    uint64_t n_bytes = (uint64_t)(n_frames * layout->frame_bytes);
    return CHUNKS_FILE_HEAD_BYTES + (layout->has_room ? (size_t)CHUNK_HEAD_BYTES + DS64_BYTES : 0) +
           layout->chunks.n_bytes + (has_fact(layout) ? CHUNK_HEAD_BYTES + FACT_BYTES : 0) +
           n_bytes + n_bytes % 2;
}

bool
wav_fits(const wav_layout *layout, int64_t n_frames)
{
    return riff_size(layout, n_frames) < UINT32_MAX;
}

bool
wav_write_header(const wav_layout *layout, int64_t n_frames, port *file)
{
    bool known = n_frames >= 0;
    bool is_rf64 = known && layout->has_room && (layout->is_rf64 || !wav_fits(layout, n_frames));
    bool is_plain = known && !is_rf64 && wav_fits(layout, n_frames);
    uint64_t n_bytes = (uint64_t)(n_frames * layout->frame_bytes);

    unsigned char bytes[CHUNKS_FILE_HEAD_BYTES + CHUNK_HEAD_BYTES + DS64_BYTES] = {0};
    unsigned char *at = put_head(bytes, is_rf64 ? "RF64" : "RIFF",
                                 is_plain ? riff_size(layout, n_frames) : UINT32_MAX);
    at = put_head(put_id(at, "WAVE"), is_rf64 ? "ds64" : "JUNK", DS64_BYTES);
    if (is_rf64) {
        at = eve_bytes_put(at, 8, EVE_LITTLE_ENDIAN, riff_size(layout, n_frames));
        at = eve_bytes_put(at, 8, EVE_LITTLE_ENDIAN, n_bytes);
        eve_bytes_put(at, 8, EVE_LITTLE_ENDIAN, (uint64_t)n_frames);
    }
    port_write(file, bytes, layout->has_room ? sizeof bytes : CHUNKS_FILE_HEAD_BYTES);
    chunks_write(&layout->chunks, file);

    at = bytes;
    if (has_fact(layout))
        at = eve_bytes_put(put_head(at, "fact", FACT_BYTES), FACT_BYTES, EVE_LITTLE_ENDIAN,
                           is_plain ? (uint64_t)n_frames : UINT32_MAX);
    at = put_head(at, "data", is_plain ? n_bytes : UINT32_MAX);
    return port_write(file, bytes, (size_t)(at - bytes));
}
