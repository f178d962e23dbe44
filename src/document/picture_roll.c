#include "document/picture_roll.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "document/pixel.h"
#include "image/resample.h"

static const uint8_t *read_resampled_row(void *resampler, struct error *error)
{
    return resampler_read_row(resampler, error);
}

static const uint8_t *read_row(void *source, struct error *error)
{
    struct picture_roll *roll = source;
    const struct picture *placed = &roll->placed;
    size_t size = pixel_size(placed->format);
    int y = roll->next_row++, x = roll->placement.x;
    int left = MAX(0, x), right = MIN((int)roll->paper.width, x + (int)placed->width);

    memset(roll->row, 0xff, roll->paper.width * size);
    if (y < 0 || y >= (int)placed->height)
        return roll->row;

    const uint8_t *row = placed->read_row(placed->source, error);

    if (!row)
        return NULL;
    memcpy(roll->row + left * size, row + (left - x) * size, (right - left) * size);
    return roll->row;
}

/* Scaling comes before turning, which needs the whole picture in memory. */
static int scale_and_turn(struct picture_roll *roll, struct error *error)
{
    const struct paper *paper = &roll->paper;
    const struct picture *source = &roll->source;
    struct picture *placed = &roll->placed;
    unsigned turns = roll->layout.turns + roll->placement.turned;
    bool sideways = turns % 2;
    double scale = roll->placement.scale;
    unsigned across = MAX(1, lround((sideways ? source->height : source->width) * scale));
    unsigned along =
        paper_rows_from_dots(paper, (sideways ? source->width : source->height) * scale);
    struct picture printed = {
        .width = across, .height = along, .dpi_x = paper->dpi_x, .dpi_y = paper->dpi_y};

    if (picture_check_size(&printed, error) < 0)
        return -1;
    *placed = *source;
    placed->width = sideways ? along : across;
    placed->height = sideways ? across : along;
    if (placed->width != source->width || placed->height != source->height) {
        roll->resampler = resampler_new(source, placed->width, placed->height, source->format);
        if (!roll->resampler)
            return error_set_errno(error, "Cannot scale the picture");
        placed->read_row = read_resampled_row;
        placed->source = roll->resampler;
    }
    return turner_apply(&roll->turner, placed, orientation_from_turns(turns, roll->layout.mirror),
                        error);
}

int picture_roll_apply(struct picture_roll *roll, struct picture *picture, struct error *error)
{
    struct paper *paper = &roll->paper;
    int width = roll->layout.turns % 2 ? picture->height : picture->width;
    int height = roll->layout.turns % 2 ? picture->width : picture->height;
    struct extent extent = {.width = width, .height = height, .ink = {0, 0, width, height}};

    paper_adopt_size(paper, width, height);
    roll->source = *picture;
    roll->placement = fit_place(paper, &roll->layout, &extent);
    if (scale_and_turn(roll, error) < 0)
        return -1;

    *picture = paper_picture(paper, roll->placed.height);
    picture->read_row = read_row;
    picture->source = roll;
    roll->next_row = -lround(roll->placement.y * paper->dpi_y / paper->dpi_x);
    roll->row = malloc(picture_row_size(picture));
    return roll->row ? 0 : error_set_errno(error, "Cannot place the picture");
}

void picture_roll_release(struct picture_roll *roll)
{
    free(roll->row);
    turner_release(&roll->turner);
    if (roll->resampler)
        resampler_free(roll->resampler);
}
