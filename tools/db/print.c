#include "db/print.h"

#include <math.h>

#include "cli/character.h"

size_t
printable_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    bool control = c[0] < ' ' || c[0] == 0x7F || (c[0] == 0xC2 && c[1] < 0xA0);
    return control ? 0 : utf8_length(text);
}

void
print_text(const char *text)
{
    while (*text) {
        size_t length = printable_length(text);
        if (length == 0)
            putchar('?');
        fwrite(text, 1, length, stdout);
        text += length > 0 ? length : 1;
    }
}

/* wcwidth would need a locale. U+3000 to U+D7FF, the kana, ideographs and hangul in which many
 * voice banks are named, take two columns. */
static int
text_columns(const char *text)
{
    int n_columns = 0;
    while (*text) {
        size_t length = printable_length(text);
        unsigned char lead = (unsigned char)*text;
        n_columns += length == 3 && lead >= 0xE3 && lead <= 0xED ? 2 : 1;
        text += length > 0 ? length : 1;
    }
    return n_columns;
}

static void
print_cell(const char *text, int width)
{
    print_text(text);
    printf("%*s", width - text_columns(text) + 2, "");
}

static int
widen(int width, const char *text)
{
    return text_columns(text) > width ? text_columns(text) : width;
}

static double
length_s(const eve_exemplar_info *info)
{
    return (double)info->n_frames / info->rate_hz;
}

void
print_table(const eve_entry_info *const *entries, size_t n_entries)
{
    int style_width = widen(0, "STYLE"), name_width = widen(0, "NAME");
    for (size_t i = 0; i < n_entries; i++) {
        style_width = widen(style_width, entries[i]->style);
        name_width = widen(name_width, entries[i]->name);
    }
    print_cell("STYLE", style_width);
    print_cell("NAME", name_width);
    puts("    PITCH  ORDER   LENGTH");
    for (size_t i = 0; i < n_entries; i++) {
        const eve_exemplar_info *info = entries[i]->exemplar;
        print_cell(entries[i]->style, style_width);
        print_cell(entries[i]->name, name_width);
        if (info->character->f0_hz > 0)
            printf("%6.1f Hz", info->character->f0_hz);
        else
            printf("%9s", "none");
        if (info->character->order > 0)
            printf("%7d", info->character->order);
        else
            printf("%7s", "-");
        printf("%7.2f s%s%s\n", length_s(info), info->instrument ? "  instrument" : "",
               entries[i]->installed ? "  installed" : "");
    }
}

static void
print_text_row(const char *label, const char *text)
{
    character_label(stdout, label);
    print_text(text);
    putchar('\n');
}

void
print_details(const eve_entry_info *entry)
{
    const eve_exemplar_info *info = entry->exemplar;
    print_text(entry->name);
    puts(entry->installed ? " (installed)" : "");
    print_text_row("style", entry->style);
    if (entry->credit[0])
        print_text_row("credit", entry->credit);
    character_label(stdout, "audio");
    printf("%.3f s at %g Hz\n", length_s(info), info->rate_hz);
    character_label(stdout, "loop");
    printf("%.3f to %.3f s\n", info->loop_start_s, info->loop_end_s);
    character_print(stdout, info->character);
    const eve_instrument_info *note = info->instrument;
    if (note) {
        character_label(stdout, "instrument");
        printf("dynamics %.2f, attack %.2f, sustain at %.3f s, release at %.3f s\n", note->dynamics,
               note->attack, note->sustain_s, note->release_s);
    }
    character_label(stdout, "analysis");
    printf("version %d\n", info->analysis_version);
}

void
print_json(json_writer *json, const eve_entry_info *entry)
{
    const eve_exemplar_info *info = entry->exemplar;
    json_open_object(json, NULL);
    json_string(json, "name", entry->name);
    json_string(json, "style", entry->style);
    json_string(json, "credit", entry->credit);
    json_bool(json, "installed", entry->installed);
    json_number(json, "rate_hz", info->rate_hz);
    json_number(json, "length_s", length_s(info));
    json_number(json, "loop_start_s", info->loop_start_s);
    json_number(json, "loop_end_s", info->loop_end_s);
    character_write_json(json, info->character);
    if (info->instrument) {
        json_open_object(json, "instrument");
        json_number(json, "dynamics", info->instrument->dynamics);
        json_number(json, "attack", info->instrument->attack);
        json_number(json, "sustain_s", info->instrument->sustain_s);
        json_number(json, "release_s", info->instrument->release_s);
        json_close_object(json);
    } else {
        json_null(json, "instrument");
    }
    json_integer(json, "analysis_version", info->analysis_version);
    json_close_object(json);
}
