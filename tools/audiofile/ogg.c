#include "config.h"

#include "audiofile/ogg.h"

#include "base/bytes.h"
#include "eve.h"

#ifdef HAVE_OGG

#include <ogg/ogg.h>
#include <stdlib.h>
#include <string.h>

/* A page, as in RFC 3533, section 6. */
enum {
    PAGE_SERIAL = 14,
    PAGE_NUMBER = 18,
    HEAD_MAX_BYTES = 27 + 255,
    BODY_MAX_BYTES = 255 * 255,
};
#define READ_BYTES 16384
#define VORBIS_COMMENTS "\3vorbis"
#define OPUS_COMMENTS "OpusTags"

const bool ogg_is_built_in = true;

typedef struct {
    port *file;
    int64_t fed, end; /* how far the file has been read, and where the last page ended */
    bool met_junk;    /* before a page */
    ogg_sync_state sync;
    ogg_stream_state stream; /* the first one, once a packet has been asked for */
    ogg_page page;
} page_reader;

static void
start_reading(page_reader *from, port *file, int64_t start)
{
    *from = (page_reader){.file = file, .fed = start, .end = start};
    ogg_sync_init(&from->sync);
}

static void
stop_reading(page_reader *from)
{
    ogg_sync_clear(&from->sync);
    ogg_stream_clear(&from->stream);
}

static bool
next_page(page_reader *from)
{
    for (int64_t n_skipped = 0;;) {
        long size = ogg_sync_pageseek(&from->sync, &from->page);
        if (size > 0) {
            from->met_junk |= n_skipped > 0;
            from->end += n_skipped + size;
            return true;
        }
        n_skipped -= size;
        if (size < 0)
            continue;
        char *room = ogg_sync_buffer(&from->sync, READ_BYTES);
        size_t n_read = room ? port_read_at(from->file, from->fed, room, READ_BYTES) : 0;
        if (n_read == 0)
            return false;
        ogg_sync_wrote(&from->sync, (long)n_read);
        from->fed += (int64_t)n_read;
    }
}

/* The packet lasts until the next call. */
static bool
next_packet(page_reader *from, ogg_packet *packet)
{
    while (ogg_stream_packetout(&from->stream, packet) != 1) {
        if (!next_page(from) || from->end > PORT_MAX_HELD)
            return false;
        if (ogg_stream_check(&from->stream) != 0)
            ogg_stream_init(&from->stream, ogg_page_serialno(&from->page));
        ogg_stream_pagein(&from->stream, &from->page);
    }
    return true;
}

static bool
starts(const ogg_packet *packet, const char *word)
{
    return (size_t)packet->bytes >= strlen(word) && memcmp(packet->packet, word, strlen(word)) == 0;
}

/* The comments are the second packet. */
size_t
ogg_read_comments(port *file, unsigned char *bytes, size_t room)
{
    page_reader from;
    start_reading(&from, file, 0);
    ogg_packet packet;
    size_t n_packets = 0, lead = 0, size = 0;
    while (n_packets < 2 && next_packet(&from, &packet))
        n_packets++;
    if (n_packets == 2)
        lead = starts(&packet, VORBIS_COMMENTS) ? strlen(VORBIS_COMMENTS)
               : starts(&packet, OPUS_COMMENTS) ? strlen(OPUS_COMMENTS)
                                                : 0;
    if (lead > 0)
        size = (size_t)packet.bytes - lead < room ? (size_t)packet.bytes - lead : room;
    if (bytes && size > 0)
        memcpy(bytes, packet.packet + lead, size);
    stop_reading(&from);
    return size;
}

/* A link's streams all begin before any of them goes on, so a later beginning is the next link. */
bool
ogg_find_link(port *file, int64_t start, ogg_link *out)
{
    *out = (ogg_link){.end = start};
    page_reader from;
    start_reading(&from, file, start);
    bool has_begun = false;
    while (next_page(&from)) {
        const ogg_page *page = &from.page;
        if (ogg_page_bos(page) && has_begun) {
            out->next = from.end - page->header_len - page->body_len;
            break;
        }
        has_begun |= !ogg_page_bos(page);
        out->n_streams += ogg_page_bos(page) != 0;
        out->is_whole = ogg_page_eos(page) && !from.met_junk;
        out->end = from.end;
    }
    stop_reading(&from);
    return true;
}

size_t
ogg_room_for_comments(size_t n_bytes)
{
    size_t packet_bytes = strlen(OPUS_COMMENTS) + n_bytes;
    return packet_bytes + (packet_bytes / BODY_MAX_BYTES + 2) * HEAD_MAX_BYTES;
}

typedef struct {
    port file;
    uint32_t serial, n_pages;
} page_writer;

static void
write_page(page_writer *to, ogg_page *page)
{
    eve_bytes_put(page->header + PAGE_SERIAL, 4, EVE_LITTLE_ENDIAN, to->serial);
    eve_bytes_put(page->header + PAGE_NUMBER, 4, EVE_LITTLE_ENDIAN, to->n_pages++);
    ogg_page_checksum_set(page);
    port_write(&to->file, page->header, (size_t)page->header_len);
    port_write(&to->file, page->body, (size_t)page->body_len);
}

/* The packet is the codec's word, the comments, and for Vorbis a byte of 1. */
static bool
add_comments(ogg_stream_state *stream, bool is_opus, const unsigned char *comments, size_t n_bytes)
{
    char *word = is_opus ? OPUS_COMMENTS : VORBIS_COMMENTS;
    ogg_iovec_t pieces[] = {{word, strlen(word)}, {(void *)comments, n_bytes}, {"\1", !is_opus}};
    return ogg_stream_iovecin(stream, pieces, 3, 0, 0) == 0;
}

/* Both codecs end a page with their last header, so the audio's pages can stay as they are. */
static bool
rewrite_headers(page_reader *from, page_writer *to, const unsigned char *comments, size_t n_bytes)
{
    ogg_stream_state stream;
    ogg_packet packet;
    bool ok = ogg_stream_init(&stream, 0) == 0 && next_packet(from, &packet);
    bool is_opus = ok && starts(&packet, "OpusHead");
    ok = ok && ogg_stream_packetin(&stream, &packet) == 0 && next_packet(from, &packet) &&
         add_comments(&stream, is_opus, comments, n_bytes);
    if (ok && !is_opus)
        ok = next_packet(from, &packet) && ogg_stream_packetin(&stream, &packet) == 0;
    for (ogg_page page; ok && ogg_stream_flush_fill(&stream, &page, BODY_MAX_BYTES);)
        write_page(to, &page);
    ogg_stream_clear(&stream);
    return ok;
}

/* FNV-1a, less a bit, as some programs read a serial number as signed. */
static uint32_t
digest_pages(port *file)
{
    page_reader from;
    start_reading(&from, file, 0);
    uint32_t digest = 0x811C9DC5;
    while (next_page(&from))
        for (long i = 0; i < from.page.body_len; i++)
            digest = (digest ^ from.page.body[i]) * 0x01000193;
    stop_reading(&from);
    return digest >> 1;
}

bool
ogg_finish(port *file, const unsigned char *comments, size_t n_bytes)
{
    page_writer to = {.file = *file, .serial = digest_pages(file)};
    to.file.start = to.file.position = to.file.length = 0;
    page_reader from;
    start_reading(&from, file, 0);
    bool ok = !comments || rewrite_headers(&from, &to, comments, n_bytes);
    while (ok && next_page(&from))
        write_page(&to, &from.page);
    ok = ok && from.end == file->length && !file->cause;
    stop_reading(&from);
    if (!ok)
        return false;
    *file = to.file;
    return port_cut(file);
}

#else

const bool ogg_is_built_in = false;

size_t
ogg_read_comments(port *file, unsigned char *bytes, size_t room)
{
    (void)file, (void)bytes, (void)room;
    return 0;
}

bool
ogg_find_link(port *file, int64_t start, ogg_link *out)
{
    (void)file, (void)start, (void)out;
    return false;
}

size_t
ogg_room_for_comments(size_t n_bytes)
{
    (void)n_bytes;
    return 0;
}

bool
ogg_finish(port *file, const unsigned char *comments, size_t n_bytes)
{
    (void)file, (void)comments, (void)n_bytes;
    return true;
}

#endif

size_t
ogg_channel_in_wav(size_t n_channels, size_t channel)
{
    /* Vorbis I specification, section 4.3.9. */
    static const unsigned char places[EVE_MAX_CHANNELS][EVE_MAX_CHANNELS] = {
        {0},
        {0, 1},
        {0, 2, 1},
        {0, 1, 2, 3},
        {0, 2, 1, 3, 4},
        {0, 2, 1, 4, 5, 3},
        {0, 2, 1, 5, 6, 4, 3},
        {0, 2, 1, 6, 7, 4, 5, 3},
    };
    return places[n_channels - 1][channel];
}
