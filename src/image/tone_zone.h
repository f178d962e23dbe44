/*
 * Finds the areas of continuous tone in a page that arrives row by row. A pixel is in the zone if
 * it lies within ZONE_MARGIN of a square of ZONE_SQUARE pixels that holds no bare paper. Strokes of
 * text, rules and bars are too thin for that, whatever their grey.
 */
#pragma once

#include "image/halftone.h"

enum {
    ZONE_PAPER = 252, /* from here up, a pixel is bare paper */
    ZONE_SQUARE = 16,
    ZONE_MARGIN = 8,
    ZONE_DELAY = ZONE_SQUARE - 1 + ZONE_MARGIN,
    ZONE_REACH = ZONE_SQUARE + 2 * ZONE_MARGIN,
};

/* Starts as all zeros. */
struct tone_zone {
    uint8_t depth[HALFTONE_MAX_WIDTH]; /* rows since the last bare paper, up to ZONE_SQUARE */
    uint8_t life[HALFTONE_MAX_WIDTH];  /* rows for which the column stays in the zone */
    unsigned longest_life;
};

/*
 * Takes the next row; `width` is a whole number of vectors. Afterwards `life` is nonzero where the
 * row ZONE_DELAY above it is in the zone, and `longest_life` if any of that row is.
 */
void tone_zone_add_row(struct tone_zone *zone, const uint8_t *gray, unsigned width);
