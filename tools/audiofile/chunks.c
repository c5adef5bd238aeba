#include "config.h"

#include "audiofile/chunks.h"

#include <stdlib.h>
#include <string.h>

/* A file of nothing but empty chunks is not walked to its end. */
#define MAX_VISITS 4096

/* Named one by one, because other chunks hold peaks, overviews and checksums of the old samples. */
static const char wav_kept[] = "fmt LISTbextiXMLaxmlchnacartcue plstsmplinstacidid3 ID3 _PMXDISP";
static const char aiff_kept[] = "NAMEAUTH(c) ANNOCOMTMARKINSTID3 id3 AESDbasc";

static eve_byte_order
order_of(chunks_kind kind)
{
    return kind == CHUNKS_AIFF ? EVE_BIG_ENDIAN : EVE_LITTLE_ENDIAN;
}

static bool
among(const void *id, const char *ids)
{
    for (; *ids; ids += 4)
        if (memcmp(id, ids, 4) == 0)
            return true;
    return false;
}

chunks_kind
chunks_kind_of(const unsigned char head[CHUNKS_FILE_HEAD_BYTES])
{
    if (among(head, "RIFFRF64") && among(head + 8, "WAVE"))
        return CHUNKS_WAV;
    return among(head, "FORM") && among(head + 8, "AIFFAIFC") ? CHUNKS_AIFF : CHUNKS_NONE;
}

unsigned char *
chunks_add(chunk_list *list, const char *id, size_t size)
{
    unsigned char *data = list->count < CHUNKS_MAX_COUNT ? calloc(size + 1, 1) : NULL;
    if (!data)
        return NULL;
    chunk *item = &list->items[list->count++];
    *item = (chunk){.size = size, .data = data};
    memcpy(item->id, id, sizeof item->id);
    list->n_bytes += CHUNK_HEAD_BYTES + size + size % 2;
    return data;
}

bool
chunks_add_copy(chunk_list *list, const char *id, const chunk *source)
{
    unsigned char *data = chunks_add(list, id, source->size);
    if (data)
        memcpy(data, source->data, source->size);
    return data != NULL;
}

bool
chunks_extend(chunk_list *list, chunk *item, size_t n_bytes)
{
    unsigned char *data = realloc(item->data, item->size + n_bytes + 1);
    if (!data)
        return false;
    memset(data + item->size, 0, n_bytes + 1);
    item->data = data;
    item->size += n_bytes;
    list->n_bytes += n_bytes;
    return true;
}

bool
chunk_is(const chunk *item, const char *id)
{
    return memcmp(item->id, id, sizeof item->id) == 0;
}

const chunk *
chunks_find(const chunk_list *list, const char *id)
{
    for (size_t i = 0; i < list->count; i++)
        if (chunk_is(&list->items[i], id))
            return &list->items[i];
    return NULL;
}

bool
chunks_write(const chunk_list *list, port *file)
{
    for (const chunk *item = list->items; item < list->items + list->count; item++) {
        unsigned char head[CHUNK_HEAD_BYTES];
        memcpy(head, item->id, sizeof item->id);
        eve_bytes_put(head + 4, 4, order_of(list->kind), item->size);
        port_write(file, head, sizeof head);
        port_write(file, item->data, item->size + item->size % 2);
    }
    return !file->cause;
}

void
chunks_clear(chunk_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].data);
    *list = (chunk_list){0};
}

/* What is put in a size that cannot be known yet: all ones by ffmpeg, just under 2 GiB by sox and
 * GStreamer, 2 GiB by arecord, and 0 by recorders that mean to come back to it. */
static bool
is_placeholder(uint64_t size)
{
    return size == 0 || (size >= 0x7FFF0000 && size <= 0x80000000) ||
           (size >= 0xFFFF0000 && size <= UINT32_MAX);
}

typedef struct {
    uint64_t file_size; /* as declared, without the first 8 bytes */
    uint64_t data_size; /* from the ds64 chunk */
    bool is_rf64;
} declared_sizes;

static void
read_ds64(port *file, declared_sizes *declared)
{
    unsigned char sizes[16];
    if (port_read(file, sizes, sizeof sizes) == sizeof sizes)
        *declared = (declared_sizes){eve_bytes_get(sizes, 8, EVE_LITTLE_ENDIAN),
                                     eve_bytes_get(sizes + 8, 8, EVE_LITTLE_ENDIAN), true};
}

static wav_extent
locate_samples(const port *file, uint64_t size, const declared_sizes *declared)
{
    if (declared->is_rf64 && size == UINT32_MAX)
        size = declared->data_size;
    bool more_is_declared = declared->file_size >= (uint64_t)file->position + size &&
                            !(size == 0 && is_placeholder(declared->file_size));
    /* Some programs write on past 4 GiB and let the size wrap round. */
    bool wrapped = !declared->is_rf64 && file->length - file->position > UINT32_MAX;
    bool unknown = size >= PORT_ENDLESS || wrapped || (is_placeholder(size) && !more_is_declared);
    return (wav_extent){file->position, unknown ? -1 : (int64_t)size, size == 0};
}

static bool
keep_chunk(port *file, const unsigned char *id, size_t size, chunk_list *list)
{
    /* Half the list is left for the chunks that a writer adds. */
    if (list->count >= CHUNKS_MAX_COUNT / 2 || size > CHUNKS_MAX_BYTES ||
        list->n_bytes > CHUNKS_MAX_BYTES - size) {
        list->overflowed = true;
        return true;
    }
    unsigned char *data = chunks_add(list, (const char *)id, size);
    if (data)
        port_read(file, data, size);
    return data != NULL;
}

/* An odd chunk should be followed by a zero, but some programs go straight on with the next. */
static void
skip_padding(port *file)
{
    unsigned char next;
    if (port_read(file, &next, 1) == 1 && next > ' ' && next <= '~')
        file->position--;
}

bool
chunks_scan(port *file, chunk_list *list, wav_extent *samples)
{
    *samples = (wav_extent){0};
    unsigned char head[CHUNKS_FILE_HEAD_BYTES];
    file->position = 0;
    if (port_read(file, head, sizeof head) < sizeof head ||
        (list->kind = chunks_kind_of(head)) == CHUNKS_NONE)
        return true;
    bool is_wav = list->kind == CHUNKS_WAV;
    declared_sizes declared = {.file_size = eve_bytes_get(head + 4, 4, order_of(list->kind))};
    for (int i = 0; i < MAX_VISITS; i++) {
        if (port_read(file, head, CHUNK_HEAD_BYTES) < CHUNK_HEAD_BYTES)
            break;
        int64_t start = file->position;
        int64_t size = (int64_t)eve_bytes_get(head + 4, 4, order_of(list->kind));
        if (is_wav && among(head, "ds64")) {
            read_ds64(file, &declared);
        } else if (is_wav && among(head, "data") && !samples->offset) {
            *samples = locate_samples(file, (uint64_t)size, &declared);
            size = samples->n_bytes;
        } else if (among(head, is_wav ? wav_kept : aiff_kept) && size <= file->length - start) {
            if (!keep_chunk(file, head, (size_t)size, list))
                return false;
        }
        if (size < 0)
            break;
        file->position = start + size;
        if (size % 2)
            skip_padding(file);
    }
    return true;
}
