#include "db/print.h"

#include "cli/character.h"
#include "cli/terminal.h"

enum {
    GAP_COLUMNS = 2
};

static int
widen(int width, const char *text)
{
    int needed = terminal_columns(text) + GAP_COLUMNS;
    return needed > width ? needed : width;
}

static double
length_s(const eve_exemplar_info *info)
{
    return (double)info->n_frames / info->rate_hz;
}

void
print_table(const selection *picked)
{
    const eve_entry_info *const *entries = picked->entries;
    int style_width = widen(0, "STYLE"), name_width = widen(0, "NAME");
    for (size_t i = 0; i < picked->n_entries; i++) {
        style_width = widen(style_width, entries[i]->style);
        name_width = widen(name_width, entries[i]->name);
    }
    terminal_print_cell(stdout, "STYLE", style_width);
    terminal_print_cell(stdout, "NAME", name_width);
    puts("    PITCH  ORDER   LENGTH");
    for (size_t i = 0; i < picked->n_entries; i++) {
        const eve_exemplar_info *info = entries[i]->exemplar;
        terminal_print_cell(stdout, entries[i]->style, style_width);
        terminal_print_cell(stdout, entries[i]->name, name_width);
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
    terminal_printf(stdout, "%s\n", text);
}

static void
print_description(const eve_style_info *style)
{
    if (style->summary[0])
        print_text_row("summary", style->summary);
    if (style->settings[0])
        character_label(stdout, "settings");
    for (const eve_setting_info *const *setting = style->settings; *setting; setting++)
        printf("%s=%.9g%c", (*setting)->name, (*setting)->value, setting[1] ? ' ' : '\n');
}

void
print_style(const eve_style_info *style)
{
    terminal_printf(stdout, "%s\n", style->name);
    print_description(style);
    if (!style->settings[0])
        print_text_row("settings", "none");
}

static void
print_entry(const eve_entry_info *entry, const eve_style_info *style)
{
    const eve_exemplar_info *info = entry->exemplar;
    terminal_printf(stdout, "%s%s\n", entry->name, entry->installed ? " (installed)" : "");
    print_text_row("style", entry->style);
    print_description(style);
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
print_details(const selection *picked)
{
    for (size_t i = 0; i < picked->n_entries; i++) {
        if (i > 0)
            putchar('\n');
        print_entry(picked->entries[i], selection_style(picked, picked->entries[i]->style));
    }
}

static void
write_entry(json_writer *json, const eve_entry_info *entry, const eve_style_info *style)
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
    json_string(json, "summary", style->summary);
    json_open_object(json, "settings");
    for (const eve_setting_info *const *setting = style->settings; *setting; setting++)
        json_number(json, (*setting)->name, (*setting)->value);
    json_close_object(json);
    json_close_object(json);
}

void
print_json(const selection *picked)
{
    json_writer json = json_start(stdout);
    json_open_array(&json, NULL);
    for (size_t i = 0; i < picked->n_entries; i++)
        write_entry(&json, picked->entries[i], selection_style(picked, picked->entries[i]->style));
    json_close_array(&json);
}
