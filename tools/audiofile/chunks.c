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

bool
chunk_name_among(const void *name, const char *names)
{
    for (; *names; names += 4)
        if (memcmp(name, names, 4) == 0)
            return true;
    return false;
}

static chunks_kind
kind_of(const unsigned char head[CHUNKS_FILE_HEAD_BYTES])
{
    if (chunk_name_among(head, "RIFFRF64") && chunk_name_among(head + 8, "WAVE"))
        return CHUNKS_WAV;
    return chunk_name_among(head, "FORM") && chunk_name_among(head + 8, "AIFFAIFC") ? CHUNKS_AIFF
                                                                                    : CHUNKS_NONE;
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

bool
chunk_head_at(port *file, int64_t at, const chunk_syntax *syntax, chunk_head *out)
{
    unsigned char head[24];
    size_t head_bytes = syntax->name_bytes + syntax->size_bytes;
    if (port_read_at(file, at, head, head_bytes) < head_bytes)
        return false;
    uint64_t size = eve_bytes_get(head + syntax->name_bytes, syntax->size_bytes, syntax->order);
    if (syntax->size_counts_head)
        size = size > head_bytes ? size - head_bytes : 0;
    memcpy(out->name, head, sizeof out->name);
    out->body = at + (int64_t)head_bytes;
    out->n_bytes = size < PORT_ENDLESS ? (int64_t)size : PORT_ENDLESS;
    return true;
}

/* Some programs leave the padding out, and go straight on with the next name. */
int64_t
chunk_skip_padding(port *file, int64_t end, int64_t n_bytes, const chunk_syntax *syntax)
{
    unsigned char next;
    for (; n_bytes % syntax->alignment; n_bytes++, end++)
        if (port_read_at(file, end, &next, 1) < 1 || (next > ' ' && next <= '~'))
            break;
    return end;
}

static bool
keep_chunk(port *file, const char *id, size_t size, chunk_list *list)
{
    /* Half the list is left for the chunks that a writer adds. */
    if (list->count >= CHUNKS_MAX_COUNT / 2 || size > CHUNKS_MAX_BYTES ||
        list->n_bytes > CHUNKS_MAX_BYTES - size) {
        list->overflowed = true;
        return true;
    }
    unsigned char *data = chunks_add(list, id, size);
    if (data)
        port_read(file, data, size);
    return data != NULL;
}

bool
chunks_scan(port *file, int64_t samples_end, chunk_list *list)
{
    unsigned char start[CHUNKS_FILE_HEAD_BYTES];
    if (port_read_at(file, 0, start, sizeof start) < sizeof start ||
        (list->kind = kind_of(start)) == CHUNKS_NONE)
        return true;
    const char *kept = list->kind == CHUNKS_WAV ? wav_kept : aiff_kept;
    const chunk_syntax syntax = {order_of(list->kind), 4, 4, 2, false};
    chunk_head head;
    int64_t at = CHUNKS_FILE_HEAD_BYTES;
    for (int i = 0; i < MAX_VISITS && chunk_head_at(file, at, &syntax, &head); i++) {
        if (chunk_name_among(head.name, "dataSSND") && samples_end >= head.body)
            head.n_bytes = samples_end - head.body;
        else if (chunk_name_among(head.name, kept) && head.n_bytes <= file->length - head.body &&
                 !keep_chunk(file, head.name, (size_t)head.n_bytes, list))
            return false;
        at = chunk_skip_padding(file, head.body + head.n_bytes, head.n_bytes, &syntax);
    }
    return true;
}
