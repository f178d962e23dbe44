#include "document/fit.h"

#include <math.h>

/* Keeps a speck of ink from being blown up to metres of paper. */
#define MAX_ENLARGEMENT 8.0
/* Lengths that went through points and millimetres are not whole numbers of dots any more. */
#define ROUNDING 1e-3

static double paper_height(const struct paper *paper)
{
    return paper->rows ? paper->rows * paper->dpi_x / paper->dpi_y : INFINITY;
}

unsigned paper_rows_from_dots(const struct paper *paper, double dots)
{
    return MAX(1, ceil(dots * paper->dpi_y / paper->dpi_x - ROUNDING));
}

struct picture paper_picture(const struct paper *paper, unsigned rows)
{
    return (struct picture){
        .width = paper->width,
        .height = paper->rows ? paper->rows : rows,
        .dpi_x = paper->dpi_x,
        .dpi_y = paper->dpi_y,
        .format = paper->format,
    };
}

void paper_adopt_size(struct paper *paper, double width, double height)
{
    if (paper->kind != PAPER_UNSIZED_LABEL || !paper->rows)
        return;
    paper->width = MIN(paper->width, ceil(width - ROUNDING));
    paper->rows = MIN(paper->rows, paper_rows_from_dots(paper, height));
}

static double scale_to_paper(const struct paper *paper, double width, double height)
{
    return MIN(MIN(paper->width / width, paper_height(paper) / height), MAX_ENLARGEMENT);
}

bool fit_needs_ink(const struct paper *paper, const struct layout *layout, double width,
                   double height)
{
    return layout->scaling == SCALING_FILL || scale_to_paper(paper, width, height) < 1;
}

static bool ink_fits(const struct paper *paper, const struct extent *extent)
{
    const struct box *ink = &extent->ink;

    return ink->right - ink->left <= (int)(paper->width + extent->slack) &&
           ink->bottom - ink->top <= paper_height(paper);
}

static struct extent extent_turn(const struct extent *extent)
{
    const struct box *ink = &extent->ink;
    int width = ceil(extent->width - ROUNDING);

    return (struct extent){
        .width = extent->height,
        .height = extent->width,
        .ink = {ink->top, width - ink->right, ink->bottom, width - ink->left},
        .slack = extent->slack,
    };
}

static double choose_scale(const struct paper *paper, enum scaling scaling,
                           const struct extent *extent)
{
    const struct box *ink = &extent->ink;
    double to_page = scale_to_paper(paper, extent->width, extent->height);
    double to_ink = scale_to_paper(paper, ink->right - ink->left, ink->bottom - ink->top);

    if (scaling == SCALING_NONE)
        return 1;
    if (scaling == SCALING_FILL && to_ink > 1) {
        /* Drawn ink is known to within its slack, and enlarging would magnify the doubt. */
        double width = ink->right - ink->left + extent->slack;

        return MAX(1, MIN(to_ink, scale_to_paper(paper, width, ink->bottom - ink->top)));
    }
    if (scaling == SCALING_FIT && to_page > 1)
        return to_page;
    return ink_fits(paper, extent) ? 1 : to_ink;
}

/* Keeps the offset that the page suggests if no ink is lost by it; otherwise centres the ink. */
static int choose_offset(double suggested, double start, double end, double room)
{
    double offset = floor(suggested + 0.5 - ROUNDING);

    if (start + offset >= -ROUNDING && end + offset <= room + ROUNDING)
        return offset;
    return floor((room - start - end) / 2 + 0.5);
}

struct placement fit_place(const struct paper *paper, const struct layout *layout,
                           const struct extent *extent)
{
    struct placement place = {.scale = 1};
    struct extent turned = extent_turn(extent);

    if (box_is_empty(&extent->ink))
        return place;

    place.turned =
        paper->rows && !layout->turns && !ink_fits(paper, extent) && ink_fits(paper, &turned);
    if (place.turned)
        extent = &turned;

    const struct box *ink = &extent->ink;
    double scale = choose_scale(paper, layout->scaling, extent);

    place.scale = scale;
    place.shrunk = scale < 1 && layout->scaling == SCALING_AUTO;
    place.clipped = layout->scaling == SCALING_NONE && !ink_fits(paper, extent);
    if (place.clipped) {
        place.x = -ink->left;
        place.y = paper->rows ? -ink->top : 0;
        return place;
    }
    place.x = choose_offset((paper->width - extent->width * scale) / 2, ink->left * scale,
                            ink->right * scale, paper->width);
    if (paper->rows)
        place.y = choose_offset(0, ink->top * scale, ink->bottom * scale, paper_height(paper));
    return place;
}
