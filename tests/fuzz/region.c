/* Times and regions as they are typed on a command line. */
#include "fuzz/curve_file.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = copy_text(data, size);
    double time_s;
    if (eve_time_parse(text, &time_s, NULL) == EVE_OK)
        require(isfinite(time_s));
    eve_region region;
    if (eve_region_parse(text, &region, NULL) == EVE_OK) {
        eve_curve *curve;
        require(eve_curve_from_regions(&region, 1, &curve, NULL) == EVE_OK);
        check_curve(curve, EVE_CURVE_AMOUNT);
        eve_curve_free(curve);
    }
    free(text);
    return 0;
}
