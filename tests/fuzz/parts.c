/* Finding the audio in a file: each part lies within it, and the next starts further on.
 *
 * fuzz-sources: tools/audiofile/chunks.c tools/audiofile/ogg.c tools/audiofile/port.c
 * fuzz-sources: tools/audiofile/preface.c
 * fuzz-sources: tools/audiofile/parts/chunked.c tools/audiofile/parts/flac.c
 * fuzz-sources: tools/audiofile/parts/mp3.c tools/audiofile/parts/parts.c
 * fuzz-sources: tools/audiofile/parts/tail.c
 */
#include "audiofile/parts/parts.h"
#include "fuzz/target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    port file = {.memory = (unsigned char *)copy_text(data, size), .length = (int64_t)size};
    int64_t start = 0;
    do {
        part p = part_find(&file, start, size % 2);
        require(start <= p.start && p.start <= p.end && p.end <= file.length);
        require(p.audio_start <= p.audio_end && p.audio_end <= p.end);
        require(p.next == 0 || (p.next > start && p.next < file.length));
        start = p.next;
    } while (start);
    free(file.memory);
    return 0;
}
