#include "text/grid.h"

#include <math.h>

enum {
    /* An impact head's own letters have nine rows. No outline font is legible at that. */
    MIN_DRAWN_ROWS = 16,
    LABEL_MARGIN_MM = 1,
};

int grid_init(struct grid *grid, const struct model *model, const struct paper *paper,
              const struct pitch *pitch, struct error *error)
{
    unsigned margin = paper->rows ? model_dots_from_mm(model, LABEL_MARGIN_MM) : 0;
    unsigned cell = pitch->cpi ? MAX(1, lround(model->dpi_x / pitch->cpi)) : model->font_width;
    unsigned glyph_rows = MAX(MIN_DRAWN_ROWS, model->font_height * cell / model->font_width);
    unsigned line_rows =
        pitch->lpi ? MAX(1, lround(model->dpi_y / pitch->lpi)) : grid_natural_line_rows(glyph_rows);

    if (paper->width < 2 * (margin + cell) || (paper->rows && paper->rows < 2 * margin + line_rows))
        return error_set(error, "The paper is too small for text of this size; raise cpi or lpi");

    *grid = (struct grid){
        .paper = *paper,
        .margin = margin,
        .cell_width = cell,
        .columns = (paper->width - 2 * margin) / cell,
        .line_rows = line_rows,
        .fixed_lines = pitch->lpi > 0,
        .glyph_rows = MIN(glyph_rows, line_rows),
        .lines_per_page = paper->rows ? (paper->rows - 2 * margin) / line_rows : 0,
    };
    return 0;
}
