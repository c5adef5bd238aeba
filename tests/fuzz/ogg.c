/* The pages of Ogg files: finding a link's end, and replacing the comments.
 *
 * fuzz-sources: tools/audiofile/ogg.c tools/audiofile/port.c
 */
#include "audiofile/ogg.h"
#include "fuzz/target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* The input, repeated, stands in for comments of up to two pages. */
    size_t n_bytes = size < 2 ? 0 : 2 * (data[size - 1] * (size_t)256 + data[size - 2]);
    unsigned char *comments = calloc(2 * n_bytes + 1, 1);
    size_t room = ogg_room_for_comments(n_bytes);
    port file = {.memory = calloc(room + size, 1), .capacity = room + size, .start = (int64_t)room};
    require(comments && file.memory && port_write(&file, data, size));
    for (size_t i = 0; i < n_bytes; i++)
        comments[i] = data[i % size];

    ogg_link link;
    if (ogg_find_link(&file, 0, &link))
        require(link.end <= file.length && (link.next == 0 || link.next >= link.end));
    bool had_comments = ogg_read_comments(&file, NULL, size) > 0;
    if (ogg_finish(&file, comments, n_bytes) && had_comments)
        require(ogg_read_comments(&file, comments + n_bytes, n_bytes) == n_bytes &&
                memcmp(comments, comments + n_bytes, n_bytes) == 0);
    free(comments);
    free(file.memory);
    return 0;
}
