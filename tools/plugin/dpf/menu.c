/* Sound's menu. Its entries lie in the order of its columns. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/dpf/draw.h"

enum {
    COLUMN_STYLES,
    COLUMN_OWN,
    COLUMN_MODELS,
    N_COLUMNS,
    N_ROWS = SOUND_OWN
};

static const box SHEET = {104, 52, 536, 276};
static const float ROW_HEIGHT = 25;

static void
add_entry(sound_menu *menu, size_t sound, const char *name, const char *summary, bool from_database)
{
    menu_entry *entry = &menu->entries[menu->n_entries++];
    snprintf(entry->name, sizeof entry->name, "%s", name);
    snprintf(entry->summary, sizeof entry->summary, "%s", summary);
    entry->sound = sound;
    entry->from_database = from_database;
    menu->n_own += sound == SOUND_OWN;
}

static bool
is_users_voice(const eve_listing *listing, const eve_style_info *style)
{
    const eve_entry_info *entry;
    for (size_t i = 0; (entry = eve_listing_entry_at(listing, i)); i++)
        if (strcmp(entry->style, style->name) == 0)
            return !entry->installed && !style->instrument;
    return false;
}

static void
add_entries(sound_menu *menu, const effect *e, const effect_view *view, const eve_listing *listing)
{
    for (size_t sound = 0; sound < SOUND_OWN; sound++)
        add_entry(menu, sound, SOUND_NAMES[sound], effect_summary(e, sound), false);
    if (view->own_name[0])
        add_entry(menu, SOUND_OWN, view->own_name, "the style that this project holds", false);
    const eve_style_info *style;
    for (size_t i = 0; listing && (style = eve_listing_style_info_at(listing, i)); i++)
        if (is_users_voice(listing, style))
            add_entry(menu, SOUND_OWN, style->name,
                      style->summary[0] ? style->summary : "from your database", true);
    for (size_t sound = SOUND_FIRST_MODEL; sound < N_SOUNDS; sound++)
        add_entry(menu, sound, SOUND_NAMES[sound], effect_summary(e, sound), false);
}

void
menu_open(sound_menu *menu, const effect *e, const effect_view *view)
{
    eve_db *db;
    eve_listing *listing = NULL;
    *menu = (sound_menu){0};
    if (eve_db_open(NULL, 0, &db, &menu->trouble) == EVE_OK &&
        eve_db_list(db, &listing, &menu->trouble) == EVE_OK)
        menu->trouble.message[0] = '\0';
    eve_db_close(db);
    size_t n_listed = 0;
    while (listing && eve_listing_style_at(listing, n_listed))
        n_listed++;
    menu->entries = calloc(N_SOUNDS + n_listed, sizeof *menu->entries);
    if (menu->entries)
        add_entries(menu, e, view, listing);
    eve_listing_free(listing);
}

void
menu_close(sound_menu *menu)
{
    free(menu->entries);
    *menu = (sound_menu){0};
}

void
menu_scroll(sound_menu *menu, float steps)
{
    float first = (float)menu->first_own - steps, last = (float)menu->n_own - N_ROWS;
    first = first < last ? first : last;
    menu->first_own = first > 0 ? (size_t)first : 0;
}

/* Row 0 is the heading. */
static box
cell(size_t column, size_t row)
{
    const float width = (SHEET.width - 8) / N_COLUMNS;
    return (box){SHEET.x + 8 + width * (float)column, SHEET.y + 12 + ROW_HEIGHT * (float)row,
                 width - 8, ROW_HEIGHT};
}

/* Of no size if it is out of view. */
static box
entry_box(const sound_menu *menu, size_t index)
{
    if (index < SOUND_OWN)
        return cell(COLUMN_STYLES, 1 + index);
    index -= SOUND_OWN;
    if (index >= menu->n_own)
        return cell(COLUMN_MODELS, 1 + index - menu->n_own);
    if (index < menu->first_own || index >= menu->first_own + N_ROWS)
        return (box){0};
    return cell(COLUMN_OWN, 1 + index - menu->first_own);
}

const menu_entry *
menu_entry_at(const sound_menu *menu, float x, float y)
{
    for (size_t i = 0; i < menu->n_entries; i++)
        if (box_holds(entry_box(menu, i), x, y))
            return &menu->entries[i];
    return NULL;
}

static box
indent(box b)
{
    return (box){b.x + 10, b.y, b.width - 20, b.height};
}

static void
paint_own_column(const sound_menu *menu, NVGcontext *vg)
{
    box b = cell(COLUMN_OWN, 1);
    float height = ROW_HEIGHT * N_ROWS, n = (float)menu->n_own;
    if (menu->n_own == 0)
        draw_paragraph(vg, indent((box){b.x, b.y + 4, b.width, 64}), 12, INK_FAINT,
                       "None yet. Load a growl, or add styles to your database with eve-db-add.");
    if (menu->n_own > N_ROWS)
        draw_fill(
            vg,
            (box){b.x + b.width, b.y + height * (float)menu->first_own / n, 3, height * N_ROWS / n},
            1.5f, INK_FAINT);
}

void
menu_paint(const window *w, NVGcontext *vg)
{
    static const char *const HEADINGS[N_COLUMNS] = {"Styles", "Your own", "Models"};
    const sound_menu *menu = &w->menu;
    nvgBeginPath(vg);
    nvgRect(vg, 0, HEADER_HEIGHT, WINDOW_WIDTH, FOOTER_TOP - HEADER_HEIGHT);
    nvgFillColor(vg, draw_colour(INK_WELL, 0.7f));
    nvgFill(vg);
    draw_frame(vg, SHEET, 8, INK_PANEL, INK_LINE);
    for (size_t column = 0; column < N_COLUMNS; column++)
        draw_label(vg, indent(cell(column, 0)), NVG_ALIGN_LEFT, 10.5f, INK_LABEL, HEADINGS[column]);
    paint_own_column(menu, vg);
    for (size_t i = 0; i < menu->n_entries; i++) {
        const menu_entry *entry = &menu->entries[i];
        box b = entry_box(menu, i);
        bool chosen =
            !entry->from_database && (float)entry->sound == w->view.controls[CONTROL_SOUND];
        if (box_holds(b, w->x, w->y))
            draw_fill(vg, b, 5, INK_LINE);
        if (b.width > 0)
            draw_text(vg, indent(b), NVG_ALIGN_LEFT, 14, chosen ? INK_GROWL : INK_TEXT,
                      entry->name);
    }
}
