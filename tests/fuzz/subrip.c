/* SubRip subtitles. */
#include "fuzz/curve_file.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_file(data, size, EVE_CURVE_AMOUNT, NULL);
    return 0;
}
