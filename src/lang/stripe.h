/* A band turned into columns, the top dot in the top bit, as all stripe commands want it. */
#pragma once

#include "image/bitmap.h"
#include "model/model.h"

struct stripe {
    unsigned columns; /* up to the last one with ink; 0 if it is white */
    size_t size;
    uint8_t bytes[MODEL_MAX_WIDTH * 3];
};

/* The rows of paper that the model's stripe takes: 8 or 24. */
unsigned stripe_rows(const struct model *model);

/* Is the model an impact head at double density? */
bool stripe_is_dense(const struct model *model);

/*
 * Missing rows are white. On a dense impact head, every second dot of a run is left out; the
 * first always stays, and with it every thin stroke.
 */
void stripe_from_bitmap(struct stripe *stripe, const struct model *model,
                        const struct bitmap *bitmap);
