/* The settings file of eve-resampler.
 *
 * fuzz-sources: tools/cli/text.c tools/resampler/settings.c
 */
#include "resampler/settings.h"
#include "fuzz/target.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    settings s = {.path = strdup("/eve/resampler.conf")};
    eve_error error = {""};
    require(s.path && (settings_parse(data, size, &s, &error) || error.message[0]));
    require((!s.resampler || *s.resampler) && (!s.db || *s.db));
    settings_release(&s);
    return 0;
}
