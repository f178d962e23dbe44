/* The cells that text is set in, whether the printer's font fills them or we draw them. */
#pragma once

#include "document/fit.h"
#include "model/model.h"

/* What the user asked for; 0 leaves it to the model's font. */
struct pitch {
    double cpi, lpi;
};

struct grid {
    struct paper paper;
    unsigned margin; /* dots and rows kept clear at a label's edges */
    unsigned cell_width, columns;
    unsigned line_rows; /* from one line to the next */
    bool fixed_lines;   /* the user chose `line_rows` */
    unsigned glyph_rows;
    unsigned lines_per_page; /* 0 on a roll */
};

/* For drawn text. The printer's font may take other rows. Fails if not even a letter fits. */
int grid_init(struct grid *grid, const struct model *model, const struct paper *paper,
              const struct pitch *pitch, struct error *error) MUST_CHECK;

/* The line spacing that suits glyphs of that height. */
static inline unsigned grid_natural_line_rows(unsigned glyph_rows)
{
    return DIV_ROUND_UP(glyph_rows * 5, 4);
}
