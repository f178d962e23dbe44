/* Takes the white sides off a picture. It must see every row first, so it keeps them on disk. */
#pragma once

#include <stdio.h>

#include "image/picture.h"

struct crop {
    struct picture picture; /* the result; it points back at this struct */
    FILE *rows;
    size_t row_size;
    unsigned left;
    uint8_t *row;
};

/*
 * Reads all of `source`. The result is `width` wide, or as wide as the ink if that is more, and as
 * near to the source's middle as the ink allows. Call crop_close() even after a failure.
 */
int crop_open(struct crop *crop, const struct picture *source, unsigned width,
              const char *scratch_directory, struct error *error) MUST_CHECK;
void crop_close(struct crop *crop);
