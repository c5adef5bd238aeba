#include "config.h"

#include "audiofile/ogg.h"

#include "base/bytes.h"
#include "eve.h"

#include <string.h>

/* A page, as in RFC 3533, section 6. */
enum {
    PAGE_FLAGS = 5,
    PAGE_GRANULE = 6,
    PAGE_SERIAL = 14,
    PAGE_NUMBER = 18,
    PAGE_CHECKSUM = 22,
    PAGE_N_SEGMENTS = 26,
    PAGE_HEAD_BYTES = 27,
    SEGMENT_BYTES = 255, /* a shorter one ends a packet */
    BODY_MAX_BYTES = 255 * SEGMENT_BYTES,
    PAGE_MAX_BYTES = PAGE_HEAD_BYTES + 255 + BODY_MAX_BYTES,
    FLAG_CONTINUED = 1,
    FLAG_LAST = 4,
};
#define SEARCH_BYTES 512
#define VORBIS_COMMENTS "\3vorbis"
#define OPUS_COMMENTS "OpusTags"
#define CRC_POLYNOMIAL 0x04C11DB7u

typedef struct {
    uint32_t of_byte[256];
} crc_table;

static void
make_table(crc_table *table)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? CRC_POLYNOMIAL : 0);
        table->of_byte[byte] = crc;
    }
}

static uint32_t
extend_crc(const crc_table *table, uint32_t crc, const unsigned char *bytes, size_t n_bytes)
{
    for (size_t i = 0; i < n_bytes; i++)
        crc = crc << 8 ^ table->of_byte[crc >> 24 ^ bytes[i]];
    return crc;
}

static bool
starts(const unsigned char *bytes, size_t n_bytes, const char *word)
{
    return n_bytes >= strlen(word) && memcmp(bytes, word, strlen(word)) == 0;
}

/* The page's size; 0 if no whole one stands here. */
static size_t
read_page(port *file, unsigned char *page)
{
    if (port_read(file, page, PAGE_HEAD_BYTES) < PAGE_HEAD_BYTES ||
        !starts(page, PAGE_HEAD_BYTES, "OggS"))
        return 0;
    size_t n_segments = port_read(file, page + PAGE_HEAD_BYTES, page[PAGE_N_SEGMENTS]);
    size_t head_bytes = PAGE_HEAD_BYTES + n_segments, body_bytes = 0;
    for (size_t i = PAGE_HEAD_BYTES; i < head_bytes; i++)
        body_bytes += page[i];
    bool is_whole = n_segments == page[PAGE_N_SEGMENTS] &&
                    port_read(file, page + head_bytes, body_bytes) == body_bytes;
    return is_whole ? head_bytes + body_bytes : 0;
}

/* The size of the page's first packet, or of as much as the page holds of it. */
static size_t
first_packet(const unsigned char *page, size_t *n_segments, bool *ends)
{
    size_t size = 0;
    *ends = false;
    for (*n_segments = 0; *n_segments < page[PAGE_N_SEGMENTS] && !*ends; ++*n_segments) {
        size += page[PAGE_HEAD_BYTES + *n_segments];
        *ends = page[PAGE_HEAD_BYTES + *n_segments] < SEGMENT_BYTES;
    }
    return size;
}

static const unsigned char *
body_of(const unsigned char *page)
{
    return page + PAGE_HEAD_BYTES + page[PAGE_N_SEGMENTS];
}

/* The first page holds one packet, and the comments are the next. */
size_t
ogg_read_comments(port *file, unsigned char *bytes, size_t room)
{
    unsigned char page[PAGE_MAX_BYTES];
    size_t total = 0, skipped = 0, n_segments;
    file->position = 0;
    if (!read_page(file, page))
        return 0;
    for (bool ends = false; !ends && total < room;) {
        size_t size = read_page(file, page) ? first_packet(page, &n_segments, &ends) : 0;
        if (size == 0)
            break;
        if (total == 0) {
            skipped = starts(body_of(page), size, VORBIS_COMMENTS) ? strlen(VORBIS_COMMENTS)
                      : starts(body_of(page), size, OPUS_COMMENTS) ? strlen(OPUS_COMMENTS)
                                                                   : 0;
            if (!skipped)
                return 0;
        }
        size = size - skipped < room - total ? size - skipped : room - total;
        if (bytes)
            memcpy(bytes + total, body_of(page) + skipped, size);
        total += size;
        skipped = 0;
    }
    return total;
}

bool
ogg_is_whole(port *file)
{
    unsigned char page[PAGE_MAX_BYTES];
    int64_t first = file->length - 2 * (int64_t)PAGE_MAX_BYTES;
    bool is_whole = false;
    for (int64_t at = first > 0 ? first : 0; at < file->length;) {
        file->position = at;
        size_t size = read_page(file, page);
        if (size > 0) {
            is_whole = page[PAGE_FLAGS] & FLAG_LAST;
        } else { /* skip to where the next may start */
            file->position = ++at;
            size_t n_read = port_read(file, page, SEARCH_BYTES);
            const unsigned char *next = memchr(page, 'O', n_read);
            size = next ? (size_t)(next - page) : n_read;
        }
        at += (int64_t)size;
    }
    return is_whole;
}

size_t
ogg_room_for_comments(size_t n_bytes)
{
    size_t packet_bytes = strlen(OPUS_COMMENTS) + n_bytes;
    return packet_bytes + (packet_bytes / BODY_MAX_BYTES + 1) * (PAGE_MAX_BYTES - BODY_MAX_BYTES);
}

typedef struct {
    port file;
    crc_table table;
    uint32_t serial, n_pages;
} page_writer;

static void
write_page(page_writer *to, unsigned char *page, size_t size)
{
    eve_bytes_put(page + PAGE_SERIAL, 4, EVE_LITTLE_ENDIAN,
                  to->serial >> 1); /* some read it as signed */
    eve_bytes_put(page + PAGE_NUMBER, 4, EVE_LITTLE_ENDIAN, to->n_pages++);
    eve_bytes_put(page + PAGE_CHECKSUM, 4, EVE_LITTLE_ENDIAN, 0);
    eve_bytes_put(page + PAGE_CHECKSUM, 4, EVE_LITTLE_ENDIAN,
                  extend_crc(&to->table, 0, page, size));
    port_write(&to->file, page, size);
}

/* The packet is the codec's word, the comments, and for Vorbis a byte of 1. */
static void
write_comments(page_writer *to, bool is_opus, const unsigned char *comments, size_t n_bytes)
{
    const char *word = is_opus ? OPUS_COMMENTS : VORBIS_COMMENTS;
    size_t lead = strlen(word), total = lead + n_bytes + !is_opus, done = 0;
    unsigned char page[PAGE_MAX_BYTES] = "OggS";
    for (bool ends = false; !ends;) {
        ends = total - done < BODY_MAX_BYTES;
        size_t size = ends ? total - done : BODY_MAX_BYTES, n_full = size / SEGMENT_BYTES;
        page[PAGE_FLAGS] = done > 0 ? FLAG_CONTINUED : 0;
        eve_bytes_put(page + PAGE_GRANULE, 8, EVE_LITTLE_ENDIAN, ends ? 0 : UINT64_MAX);
        page[PAGE_N_SEGMENTS] = (unsigned char)(n_full + ends);
        memset(page + PAGE_HEAD_BYTES, SEGMENT_BYTES, n_full);
        page[PAGE_HEAD_BYTES + n_full] = (unsigned char)(size % SEGMENT_BYTES);
        unsigned char *at = page + PAGE_HEAD_BYTES + page[PAGE_N_SEGMENTS];
        for (size_t end = done + size; done < end; done++)
            *at++ = done < lead             ? (unsigned char)word[done]
                    : done < lead + n_bytes ? comments[done - lead]
                                            : 1;
        write_page(to, page, (size_t)(at - page));
    }
}

/* Read up to the end of the next packet, and write what else its last page holds. */
static void
drop_packet(port *from, page_writer *to, unsigned char *page)
{
    size_t size = 0, n_dropped = 0, n_segments = 0;
    for (bool ends = false; !ends; n_dropped = first_packet(page, &n_segments, &ends))
        if (!(size = read_page(from, page)))
            return;
    const unsigned char *rest = body_of(page) + n_dropped;
    size_t rest_bytes = size - (size_t)(rest - page), n_left = page[PAGE_N_SEGMENTS] - n_segments;
    memmove(page + PAGE_HEAD_BYTES, page + PAGE_HEAD_BYTES + n_segments, n_left);
    memmove(page + PAGE_HEAD_BYTES + n_left, rest, rest_bytes);
    page[PAGE_N_SEGMENTS] = (unsigned char)n_left;
    page[PAGE_FLAGS] &= (unsigned char)~FLAG_CONTINUED;
    if (n_left > 0)
        write_page(to, page, PAGE_HEAD_BYTES + n_left + rest_bytes);
}

bool
ogg_finish(port *file, const unsigned char *comments, size_t n_bytes)
{
    page_writer to = {.file = *file};
    to.file.start = to.file.position = to.file.length = 0;
    make_table(&to.table);
    unsigned char page[PAGE_MAX_BYTES];
    file->position = 0;
    for (size_t size; (size = read_page(file, page)) > 0;)
        to.serial =
            extend_crc(&to.table, to.serial, page + PAGE_HEAD_BYTES, size - PAGE_HEAD_BYTES);
    file->position = 0;
    for (size_t size; (size = read_page(file, page)) > 0;) {
        write_page(&to, page, size);
        if (comments && to.n_pages == 1) {
            size_t body_bytes = size - (size_t)(body_of(page) - page);
            write_comments(&to, starts(body_of(page), body_bytes, "OpusHead"), comments, n_bytes);
            drop_packet(file, &to, page);
        }
    }
    if (file->cause)
        return false;
    *file = to.file;
    return port_cut(file);
}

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
