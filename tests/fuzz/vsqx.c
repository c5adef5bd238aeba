/* VOCALOID songs. */
#include "fuzz/curve_file.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_song(data, size);
    return 0;
}
