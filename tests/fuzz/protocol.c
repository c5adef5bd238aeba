/* The arguments of the resampler protocol: flags, note, tempo and pitch bend.
 *
 * fuzz-sources: tools/cli/text.c tools/resampler/protocol.c
 */
#include "resampler/protocol.h"
#include "fuzz/target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = copy_text(data, size);
    int note;
    if (note_parse(text, &note))
        require(note >= 0 && note <= 132);
    double step_s;
    if (tempo_parse_step(text, &step_s))
        require(step_s > 0 && step_s < 1);
    short *cents;
    size_t n_values;
    if (bend_parse(text, &cents, &n_values))
        require(n_values <= BEND_MAX_VALUES && abs(cents[n_values / 2]) <= 2048);
    free(cents);

    size_t length = strlen(text);
    bool has_own = strchr(text, 'E') || strstr(text, "\uFF25");
    own_flags flags = flags_extract(text);
    require(flags.amount >= 0 && flags.amount <= 1 && flags.style >= 0);
    require(has_own || (strlen(text) == length && memcmp(text, data, length) == 0));
    free(text);
    return 0;
}
