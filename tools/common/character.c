#include "common/character.h"

#include <math.h>

void
character_label(FILE *out, const char *label)
{
    fprintf(out, "  %-11s", label);
}

static void
print_pattern(FILE *out, const eve_character_info *character)
{
    character_label(out, "pattern");
    if (character->order > 0)
        fprintf(out, "sub-harmonics of order %d, at %.1f Hz\n", character->order,
                character->macro_hz);
    else if (character->macro_hz > 0)
        fprintf(out, "modulated at %.1f Hz, in no steady order\n", character->macro_hz);
    else
        fputs("no steady macro period\n", out);
}

static void
print_roughness(FILE *out, const eve_character_info *character)
{
    character_label(out, "roughness");
    for (size_t b = 0; b < EVE_ROUGHNESS_BANDS; b++) {
        if (isnan(character->roughness_db[b]))
            fputs("- ", out);
        else
            fprintf(out, "%.1f ", character->roughness_db[b]);
    }
    fputs("dB at 0-1, 1-2, 2-4 and 4-8 kHz\n", out);
}

void
character_print(FILE *out, const eve_character_info *character)
{
    character_label(out, "pitch");
    if (character->f0_hz > 0)
        fprintf(out, "%.1f Hz\n", character->f0_hz);
    else
        fputs("none\n", out);
    print_pattern(out, character);
    print_roughness(out, character);
    if (isnan(character->jitter) || isnan(character->shimmer))
        return;
    character_label(out, "jitter");
    fprintf(out, "%.2f%%\n", 100 * character->jitter);
    character_label(out, "shimmer");
    fprintf(out, "%.1f%%\n", 100 * character->shimmer);
}
