#include "exemplar/packed/layout.h"

#include "dsp/maths.h"

uint32_t
eve_packed_checksum(const unsigned char *bytes, size_t n_bytes)
{
    enum {
        MODULUS = 65521,
        RUN_BYTES = 4096 /* the sums cannot overflow within this */
    };
    uint32_t sum = 1, sum_of_sums = 0;
    for (size_t i = 0; i < n_bytes;) {
        for (size_t end = i + eve_min_size(RUN_BYTES, n_bytes - i); i < end; i++) {
            sum += bytes[i];
            sum_of_sums += sum;
        }
        sum %= MODULUS;
        sum_of_sums %= MODULUS;
    }
    return sum_of_sums << 16 | sum;
}
