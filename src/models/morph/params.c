#include "models/morph/params.h"

#define NO_LIMIT_HZ 20000

const eve_param_info eve_morph_params[EVE_MORPH_PARAMS] = {
    [EVE_MORPH_DEPTH] = {"depth", "", "roughness, as a multiple of the style's own", 0, 4, 1, false,
                         NULL},
    [EVE_MORPH_JITTER] = {"jitter", "", "scales the changes of timing from cycle to cycle", 0, 2, 1,
                          false, NULL},
    [EVE_MORPH_SHIMMER] = {"shimmer", "", "scales the changes of level from cycle to cycle, in dB",
                           0, 2, 1, false, NULL},
    [EVE_MORPH_CLEAN_BELOW] = {"clean_below", "Hz",
                               "no effect below this, and all of it half an octave above", 0, 8000,
                               0, false, NULL},
    [EVE_MORPH_CLEAN_ABOVE] = {"clean_above", "Hz",
                               "no effect above this, and all of it half an octave below", 500,
                               NO_LIMIT_HZ, NO_LIMIT_HZ, false, NULL},
    [EVE_MORPH_TILT] = {"tilt", "", "how far the voice takes on the style's spectral tilt", 0, 1, 0,
                        false, NULL},
    [EVE_MORPH_EFFORT] = {"effort", "", "pushes the voice: a weaker fundamental and more presence",
                          0, 2, 0, false, NULL},
    [EVE_MORPH_FORMANT] = {"formant", "semitones",
                           "moves the formants: below 0 a longer throat, above it a shorter one",
                           -6, 6, 0, false, NULL},
    [EVE_MORPH_KEEP_NOTE] =
        {"keep_note", "",
         "holds the lowest harmonics in tune, whatever the pitch, so that the note stays clear", 0,
         2, 0, false, NULL},
};
