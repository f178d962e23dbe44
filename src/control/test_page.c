#include "control/test_page.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "control/code.h"

#define BAR_DATA "96385074"
#define QR_DATA "cups-escpos test page"

enum {
    DIGIT_WIDTH = 3,
    DIGIT_HEIGHT = 5,
    GRAY_STEPS = 16,
    SAMPLE_BYTES = 24,
    SAMPLE_RANKS = 2,
    SAMPLE_SQUARE = 24,
};

/* An octal digit for each row. */
static const uint16_t digit_shapes[10] = {075557, 026227, 071747, 071717, 055711,
                                          074717, 074757, 071122, 075757, 075717};

/* A strip of paper as wide as the head. A cell is the smallest square that prints clearly. */
struct strip {
    struct bitmap dots;
    unsigned cell_width, cell_height;
};

static bool strip_open(struct strip *strip, struct sheet *sheet, unsigned cells_down)
{
    const struct model *model = sheet->model;

    strip->cell_width = MAX(1, model_dots_from_mm(model, 0.35));
    strip->cell_height = MAX(1, model_rows_from_mm(model, 0.35));
    if (bitmap_init(&strip->dots, model->width, cells_down * strip->cell_height) == 0)
        return true;
    sheet_out_of_memory(sheet);
    return false;
}

static void strip_close(struct strip *strip, struct sheet *sheet)
{
    sheet_bitmap(sheet, &strip->dots);
    bitmap_release(&strip->dots);
}

/* Inks the dots from `left` up to `right`, in `count` rows of cells from `top` on. */
static void strip_fill(struct strip *strip, int left, int right, unsigned top, unsigned count)
{
    for (unsigned y = top * strip->cell_height; y < (top + count) * strip->cell_height; y++)
        for (int x = MAX(left, 0); x < MIN(right, (int)strip->dots.width); x++)
            bitmap_set(&strip->dots, x, y);
}

/* Writes a number that ends at dot `right`. */
static void strip_number(struct strip *strip, unsigned number, int right)
{
    int cell = strip->cell_width;

    for (; number > 0; number /= 10, right -= (DIGIT_WIDTH + 1) * cell)
        for (int bit = 0; bit < DIGIT_WIDTH * DIGIT_HEIGHT; bit++) {
            int end = right - bit % DIGIT_WIDTH * cell;

            if (digit_shapes[number % 10] >> bit & 1)
                strip_fill(strip, end - cell, end, DIGIT_HEIGHT - 1 - bit / DIGIT_WIDTH, 1);
        }
}

/* Each number stands left of its mark, so the last whole one is on the head. */
static void put_ruler(struct sheet *sheet, double dots_a_unit, unsigned step, unsigned numbered)
{
    enum {
        HEIGHT = 12,
        LONG = 12,
        MIDDLE = 5,
        SHORT = 3
    };
    struct strip strip;

    if (!strip_open(&strip, sheet, HEIGHT))
        return;
    strip_fill(&strip, 0, strip.dots.width, HEIGHT - 1, 1);
    strip_fill(&strip, 0, 2, 0, HEIGHT);
    for (unsigned unit = step; lround(unit * dots_a_unit) <= (long)strip.dots.width; unit += step) {
        int x = lround(unit * dots_a_unit);
        unsigned length = unit % numbered == 0 ? LONG : unit % (numbered / 2) == 0 ? MIDDLE : SHORT;

        strip_fill(&strip, x - 2, x, HEIGHT - length, length);
        if (length == LONG)
            strip_number(&strip, unit, x - 2 - strip.cell_width);
    }
    strip_close(&strip, sheet);
}

/* Two arrows whose tips are the head's first and last dots, and a bar that shows dead dots. */
static void put_edges(struct sheet *sheet)
{
    enum {
        HALF = 6,
        ARROWS = 2 * HALF + 1,
        BAR = 6
    };
    int width = sheet->model->width;
    struct strip strip;

    if (!strip_open(&strip, sheet, ARROWS + 2 + BAR))
        return;
    for (int row = 0; row < ARROWS; row++) {
        int tip = 2 * (row < HALF ? HALF - row : row - HALF) * (int)strip.cell_width;
        int base = row == HALF ? width : ARROWS * (int)strip.cell_width;

        strip_fill(&strip, tip, base, row, 1);
        strip_fill(&strip, width - base, width - tip, row, 1);
    }
    strip_fill(&strip, 0, width, ARROWS + 2, BAR);
    strip_close(&strip, sheet);
}

static void put_ramp(struct sheet *sheet)
{
    unsigned width = sheet->model->width;
    uint8_t row[MODEL_MAX_WIDTH];

    for (unsigned x = 0; x < width; x++)
        row[x] = x * GRAY_STEPS / width * UINT8_MAX / (GRAY_STEPS - 1);
    sheet_gray(sheet, row, model_rows_from_mm(sheet->model, 8));
}

static void put_heading(struct sheet *sheet, const char *text)
{
    sheet_space(sheet, 3);
    sheet_text(sheet, "%s", text);
}

/* A line too long for any head: the printer breaks it at its true width, whatever we believe. */
static void put_width_probe(struct sheet *sheet)
{
    enum {
        COLUMNS_A_MARK = 4
    };
    unsigned step = COLUMNS_A_MARK * sheet->model->font_width;
    char line[128] = "";
    size_t used = 0;

    for (unsigned dots = step; dots < MODEL_MAX_WIDTH + step; dots += step)
        used += snprintf(line + used, sizeof(line) - used, "%*u", COLUMNS_A_MARK, dots);
    put_heading(sheet, "The printer breaks the next line at its true width. HeadWidth is about the "
                       "last number before the break, plus 12 for each character after that.");
    sheet_centered(sheet, line);
}

/* Its bytes are all 00 or FF, and so harmless to a printer that takes them for text. */
static void put_image_sample(struct sheet *sheet, enum image_command image, const char *choice)
{
    uint8_t bits[SAMPLE_SQUARE][SAMPLE_BYTES];
    struct band band = {.black = {SAMPLE_BYTES * 8, SAMPLE_SQUARE, SAMPLE_BYTES, (uint8_t *)bits},
                        .end = SAMPLE_BYTES};
    struct sink commands = sink_to_memory();
    struct model variant = *sheet->model;

    variant.image = image;
    for (unsigned rank = 0; rank < SAMPLE_RANKS; rank++) {
        for (unsigned y = 0; y < SAMPLE_SQUARE; y++)
            for (unsigned x = 0; x < SAMPLE_BYTES; x++)
                bits[y][x] = (x * 8 / SAMPLE_SQUARE + rank) % 2 ? 0 : UINT8_MAX;
        language_band(&variant, &commands, &band);
    }
    sheet_text(sheet, "ImageCommand=%s", choice);
    sheet_commands(sheet, &commands);
}

static void put_clone_guide(struct sheet *sheet)
{
    put_width_probe(sheet);
    put_heading(sheet, "Use the first command that gives a clean chequerboard.");
    put_image_sample(sheet, IMAGE_RASTER, "Raster");
    put_image_sample(sheet, IMAGE_GRAPHICS, "Graphics");
    put_image_sample(sheet, IMAGE_STRIPES_24, "Stripes");
}

static void put_code(struct sheet *sheet, enum symbology symbology, const char *data)
{
    struct code code = {symbology, (const uint8_t *)data, strlen(data), .height_mm = 8};

    sheet_centered(sheet, code_print(sheet, &code) == CODE_NATIVE ? "(made by the printer)"
                                                                  : "(sent as a picture)");
}

int test_page_put(const struct model *model, const struct settings *settings, struct sink *out,
                  struct error *error)
{
    bool unlisted = model->support == SUPPORT_GENERIC;
    struct sheet sheet;

    sheet_open(&sheet, model, settings, out, error);
    sheet_text(&sheet, "cups-escpos test page");
    sheet_text(&sheet, "%s %s", model->maker, model->title);
    sheet_text(&sheet, "%u dots, %.1f mm, %.0f dpi", model->width,
               model->width * MM_PER_INCH / model->dpi_x, model->dpi_x);
    if (unlisted)
        put_clone_guide(&sheet);

    put_heading(&sheet, "Both arrows need their tips, and the bar no white lines.");
    put_edges(&sheet);
    put_heading(&sheet, "Dots");
    put_ruler(&sheet, 1, 8, 64);
    put_heading(&sheet, "Millimetres");
    put_ruler(&sheet, model->dpi_x / MM_PER_INCH, 1, 10);
    put_heading(&sheet, "Sixteen greys. If some run together, change Darkness.");
    put_ramp(&sheet);

    put_heading(&sheet, "Both codes should scan.");
    put_code(&sheet, SYMBOLOGY_EAN8, BAR_DATA);
    put_code(&sheet, SYMBOLOGY_QR, QR_DATA);
    put_heading(&sheet, unlisted ? "The cut or tear belongs below this text. If not, change "
                                   "CutCommand or FeedAfter."
                                 : "The cut or tear belongs below this text.");
    return sheet_close(&sheet);
}
