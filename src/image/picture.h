/* A picture that is read once, row by row from the top, so that its length costs no memory. */
#pragma once

#include "base/error.h"

enum pixel_format {
    PIXELS_DOTS, /* as in a bitmap: 8 to a byte, 1 for ink */
    PIXELS_GRAY, /* a byte each, 255 for white */
    PIXELS_RGB,  /* three bytes each */
};

struct picture {
    unsigned width, height;
    double dpi_x, dpi_y;
    enum pixel_format format;
    /* Returns the next row, valid until the next call, or NULL with `error` set. */
    const uint8_t *(*read_row)(void *source, struct error *error);
    void *source;
};

static inline size_t picture_row_size(const struct picture *picture)
{
    if (picture->format == PIXELS_DOTS)
        return DIV_ROUND_UP((size_t)picture->width, 8);
    return (size_t)picture->width * (picture->format == PIXELS_RGB ? 3 : 1);
}
