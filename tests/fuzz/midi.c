/* Standard MIDI files. */
#include "fuzz/curve_file.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_song(data, size);
    try_wish(data, size, (eve_curve_wish){EVE_CURVE_AMOUNT, NULL, true, 11});
    return 0;
}
