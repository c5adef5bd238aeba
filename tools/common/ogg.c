#include "config.h"

#include "common/ogg.h"

#include "common/bytes.h"
#include "eve.h"

/* A page, as in RFC 3533, section 6. */
enum {
    PAGE_SERIAL = 14,
    PAGE_CHECKSUM = 22,
    PAGE_N_SEGMENTS = 26,
    PAGE_HEAD_BYTES = 27,
    PAGE_MAX_BYTES = PAGE_HEAD_BYTES + 255 + 255 * 255,
};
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

/* The page's size; 0 at the end. */
static size_t
read_page(port *file, unsigned char *page)
{
    if (port_read(file, page, PAGE_HEAD_BYTES) < PAGE_HEAD_BYTES)
        return 0;
    size_t n_segments = port_read(file, page + PAGE_HEAD_BYTES, page[PAGE_N_SEGMENTS]);
    size_t head_bytes = PAGE_HEAD_BYTES + n_segments, body_bytes = 0;
    for (size_t i = PAGE_HEAD_BYTES; i < head_bytes; i++)
        body_bytes += page[i];
    return head_bytes + port_read(file, page + head_bytes, body_bytes);
}

bool
ogg_settle_serial(port *file)
{
    crc_table table;
    make_table(&table);
    unsigned char page[PAGE_MAX_BYTES];
    uint32_t serial = 0;
    file->position = 0;
    for (size_t size; (size = read_page(file, page)) > 0;)
        serial = extend_crc(&table, serial, page + PAGE_HEAD_BYTES, size - PAGE_HEAD_BYTES);
    file->position = 0;
    for (size_t size; (size = read_page(file, page)) > 0;) {
        bytes_put(page + PAGE_SERIAL, 4, BYTES_LITTLE, serial >> 1); /* some read it as signed */
        bytes_put(page + PAGE_CHECKSUM, 4, BYTES_LITTLE, 0);
        bytes_put(page + PAGE_CHECKSUM, 4, BYTES_LITTLE, extend_crc(&table, 0, page, size));
        file->position -= (int64_t)size;
        port_write(file, page, size);
    }
    return !file->cause;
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
