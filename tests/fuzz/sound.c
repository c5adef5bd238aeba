/* Audio from a pipe, through the reader and into a WAV header. A pipe reaches the most: WAV is
 * parsed as it comes, and all else is copied and read as a file.
 *
 * fuzz-sources: tools/audiofile/chunks.c tools/audiofile/formats.c tools/audiofile/metadata.c
 * fuzz-sources: tools/audiofile/ogg.c tools/audiofile/port.c tools/audiofile/preface.c
 * fuzz-sources: tools/audiofile/reader.c tools/audiofile/ffmpeg.c tools/cli/text.c
 * fuzz-sources: tools/audiofile/wav.c tools/audiofile/parts/decoder.c src/base/posix/process.c
 * fuzz-sources: tools/audiofile/parts/chunked.c tools/audiofile/parts/flac.c
 * fuzz-sources: tools/audiofile/parts/mp3.c tools/audiofile/parts/parts.c
 * fuzz-sources: tools/audiofile/parts/tail.c
 */
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "audiofile/formats.h"
#include "audiofile/metadata.h"
#include "audiofile/reader.h"
#include "audiofile/wav.h"
#include "fuzz/target.h"

#define MAX_FRAMES 4096

static void
pass_on_metadata(const sound_info *source)
{
    int format;
    require(format_choose("out.wav", source, &format, NULL));
    wav_layout wav = {.frame_bytes = (int64_t)source->n_channels * format_sample_bytes(format)};
    require(metadata_wav_chunks(format, source, &wav.chunks));
    size_t room = wav.chunks.n_bytes + 100;
    port header = {.memory = malloc(room), .capacity = room};
    require(header.memory && wav_write_header(&wav, source->n_frames, &header));
    free(header.memory);
    chunks_clear(&wav.chunks);
    require(metadata_extra_chunks(SF_FORMAT_AIFF, source, &wav.chunks));
    chunks_clear(&wav.chunks);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int ends[2];
    require(pipe(ends) == 0 && write(ends[1], data, size < PIPE_BUF ? size : PIPE_BUF) >= 0);
    require(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) >= 0 && close(ends[0]) == 0);
    reader *in;
    eve_error error = {""};
    if (!reader_open("-", 0, &in, &error)) {
        require(!in && error.message[0]);
        return 0;
    }
    pass_on_metadata(reader_describe(in));
    static double samples[MAX_FRAMES * EVE_MAX_CHANNELS];
    size_t n_frames;
    if (reader_read(in, samples, MAX_FRAMES, &n_frames, &error))
        require(n_frames <= MAX_FRAMES);
    reader_close(in);
    return 0;
}
