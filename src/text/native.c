#include "text/native.h"

#include "lang/language.h"

/* Bits of ESC ! */
enum {
    FONT_B = 0x01,
    DOUBLE_SIZE = 0x30,
};

enum {
    THERMAL_FONT_B_WIDTH = 9,
    THERMAL_FONT_B_HEIGHT = 17,
};

struct font {
    uint8_t print_mode;
    unsigned width, height, scale;
};

static bool font_suits(const struct font *font, const struct model *model, const struct grid *grid)
{
    if (grid->cell_width < font->width || (grid->fixed_lines && grid->line_rows < font->height))
        return false;

    unsigned spare = grid->cell_width - font->width;

    if (model->language != LANGUAGE_ESCPOS)
        return spare == 0 && font->width == model->font_width;
    /* Double width doubles the spacing too. */
    return spare == 0 ||
           (model_has(model, CMD_CHAR_SPACING) && spare % font->scale == 0 && spare <= font->width);
}

/* Finds the largest that suits. */
static bool choose_font(struct font *font, const struct model *model, const struct grid *grid)
{
    /* Text on an impact printer is in its narrower font already. */
    uint8_t usual = model->impact ? FONT_B : 0;
    const struct font fonts[] = {
        {usual | DOUBLE_SIZE, 2 * model->font_width, 2 * model->font_height, 2},
        {FONT_B | DOUBLE_SIZE, 2 * THERMAL_FONT_B_WIDTH, 2 * THERMAL_FONT_B_HEIGHT, 2},
        {usual, model->font_width, model->font_height, 1},
        {FONT_B, THERMAL_FONT_B_WIDTH, THERMAL_FONT_B_HEIGHT, 1},
    };

    for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
        bool thermal_only = i % 2;

        *font = fonts[i];
        if (!(thermal_only && model->impact) && font_suits(font, model, grid))
            return true;
    }
    return false;
}

static bool choose_line_spacing(struct native *native, const struct font *font,
                                const struct grid *grid)
{
    const struct model *model = native->model;
    bool settable = model_has(model, CMD_SPACING) || model_has(model, CMD_STAR_SPACING_144);

    native->line_rows = grid->fixed_lines ? grid->line_rows : grid_natural_line_rows(font->height);
    native->line_units = native->line_rows * language_units_per_row(model);
    if (settable && native->line_units > 0 && native->line_units <= UINT8_MAX)
        return true;
    if (!grid->fixed_lines) {
        native->line_units = -1;
        return true;
    }
    /* The unit is unknown or too small. With no spacing, a thermal line feeds its own height. */
    native->line_units = 0;
    native->gap_rows = native->line_rows - font->height;
    return !model->impact;
}

bool native_init(struct native *native, const struct model *model, const struct grid *grid)
{
    struct font font;

    *native = (struct native){.model = model};
    if (grid->paper.kind != PAPER_ROLL || !choose_font(&font, model, grid) ||
        !choose_line_spacing(native, &font, grid))
        return false;
    native->print_mode = font.print_mode;
    native->char_spacing = (grid->cell_width - font.width) / font.scale;
    /* Chinese characters take two columns only beside the usual font, unspaced. */
    charset_init(&native->charset, model, !(font.print_mode & FONT_B) && !native->char_spacing);
    return true;
}

void native_release(struct native *native)
{
    charset_release(&native->charset);
}

gunichar native_first_lacking(struct native *native, const char *line)
{
    for (; *line; line = g_utf8_next_char(line))
        if (!charset_has(&native->charset, g_utf8_get_char(line)))
            return g_utf8_get_char(line);
    return 0;
}

static void put_line_spacing(const struct native *native, struct sink *out)
{
    const struct model *model = native->model;

    if (native->line_units >= 0)
        SINK_PUT(out, ESC, model_has(model, CMD_SPACING) ? '3' : 'y', native->line_units);
    else if (model_has(model, CMD_SPACING_DEFAULT))
        SINK_PUT(out, ESC, '2');
    else if (model_has(model, CMD_CBM_SPACING_DEFAULT))
        SINK_PUT(out, ESC, '3');
}

void native_put_modes(struct native *native, struct sink *out)
{
    const struct model *model = native->model;

    if (model_has(model, CMD_PRINT_MODE))
        SINK_PUT(out, ESC, '!', native->print_mode);
    else if (model_has(model, CMD_STAR_FONT_7X9))
        SINK_PUT(out, ESC, 'M');
    if (native->char_spacing)
        SINK_PUT(out, ESC, ' ', native->char_spacing);
    /* A stored national character set would print # as £, or $ as ¥. */
    if (model_has(model, CMD_COUNTRY))
        SINK_PUT(out, ESC, 'R', 0);
    put_line_spacing(native, out);
    charset_forget_modes(&native->charset);
}

void native_put_line(struct native *native, struct sink *out, const char *line)
{
    for (; *line; line = g_utf8_next_char(line))
        charset_put(&native->charset, out, g_utf8_get_char(line));
    SINK_PUT(out, LF);
}
