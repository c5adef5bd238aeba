/* What a plug-in keeps in a host's project. style.c goes deeper into the style itself.
 *
 * fuzz-sources: tools/plugin/core/source.c tools/audiofile/audio.c tools/audiofile/fold.c
 * fuzz-sources: tools/audiofile/chunks.c tools/audiofile/formats.c tools/audiofile/metadata.c
 * fuzz-sources: tools/audiofile/ogg.c tools/audiofile/port.c tools/audiofile/preface.c
 * fuzz-sources: tools/audiofile/reader.c tools/audiofile/ffmpeg.c tools/audiofile/writer.c
 * fuzz-sources: tools/audiofile/wav.c tools/audiofile/parts/decoder.c src/base/posix/process.c
 * fuzz-sources: tools/audiofile/parts/chunked.c tools/audiofile/parts/flac.c
 * fuzz-sources: tools/audiofile/parts/mp3.c tools/audiofile/parts/parts.c
 * fuzz-sources: tools/audiofile/parts/tail.c tools/cli/text.c tools/cli/cli.c
 * fuzz-sources: tools/cli/outfile.c tools/cli/temporary.c tools/cli/terminal.c
 */
#include "fuzz/target.h"
#include "plugin/core/source.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    titled_style first, second;
    eve_error error = {""};
    if (source_unpack(data, size, &first, &error) != EVE_OK) {
        require(!first.style && error.message[0]);
        return 0;
    }
    size_t n_bytes;
    void *bytes = source_pack(&first, &n_bytes);
    require(bytes && source_unpack(bytes, n_bytes, &second, &error) == EVE_OK);
    require(strcmp(first.name, second.name) == 0);
    eve_style_free(first.style);
    eve_style_free(second.style);
    free(bytes);
    return 0;
}
