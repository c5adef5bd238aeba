#include "cli/character.h"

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

void
character_print_notices(FILE *out, const eve_built_info *built)
{
    if (built->other_f0_hz > 0)
        fprintf(out, "  The pitch could also be %.0f Hz; --f0 %.0f picks that.\n",
                built->other_f0_hz, built->other_f0_hz);
    else if (built->other_f0_hz == 0)
        fprintf(out, "  It could also be pitchless; --f0 none picks that.\n");
    if (built->hardly_rough)
        fprintf(out, "  It is hardly rough, so it will change a voice only a little.\n");
}

void
character_write_json(json_writer *json, const eve_character_info *character)
{
    json_number(json, "f0_hz", character->f0_hz > 0 ? character->f0_hz : NAN);
    json_integer(json, "order", character->order);
    json_number(json, "macro_hz", character->macro_hz);
    json_open_array(json, "roughness_db");
    for (size_t i = 0; i < EVE_ROUGHNESS_BANDS; i++)
        json_number(json, NULL, character->roughness_db[i]);
    json_close_array(json);
    json_number(json, "jitter", character->jitter);
    json_number(json, "shimmer", character->shimmer);
}
