/* The chunks of WAV and AIFF files, and the tags in front of MP3, FLAC and Ogg files.
 *
 * fuzz-sources: tools/audiofile/chunks.c tools/audiofile/ogg.c tools/audiofile/port.c
 * fuzz-sources: tools/audiofile/preface.c
 */
#include "audiofile/preface.h"
#include "fuzz/target.h"

/* What was kept must come back the same once written. */
static void
write_and_scan(const chunk_list *list)
{
    size_t size = CHUNKS_FILE_HEAD_BYTES + list->n_bytes;
    port file = {.memory = calloc(size, 1), .capacity = size};
    require(file.memory);
    port_write(&file, list->kind == CHUNKS_WAV ? "RIFF....WAVE" : "FORM....AIFF",
               CHUNKS_FILE_HEAD_BYTES);
    require(chunks_write(list, &file) && file.length == (int64_t)size);
    chunk_list again = {0};
    require(chunks_scan(&file, 0, &again) && again.count == list->count);
    for (size_t i = 0; i < list->count; i++)
        require(again.items[i].size == list->items[i].size &&
                memcmp(again.items[i].data, list->items[i].data, list->items[i].size) == 0);
    chunks_clear(&again);
    free(file.memory);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    port file = {.memory = (unsigned char *)copy_text(data, size), .length = (int64_t)size};
    sound_info source = {0};
    require(chunks_scan(&file, 0, &source.chunks));
    if (source.chunks.kind != CHUNKS_NONE)
        write_and_scan(&source.chunks);
    require(preface_scan(&file, &source.chunks));
    chunk_list passed_on = {0};
    require(preface_add_id3(&source, &passed_on) && preface_add_comments(&source, &passed_on));
    for (size_t i = 0; i < passed_on.count; i++)
        require(passed_on.items[i].size <= size);
    chunks_clear(&passed_on);
    chunks_clear(&source.chunks);
    free(file.memory);
    return 0;
}
