#include "image/tone_zone.h"

#include "base/vector.h"

/* Marks the columns that are a square deep. False if too few lie side by side to hold one. */
static bool mark_deep_columns(struct tone_zone *zone, const uint8_t *gray, unsigned width,
                              uint8_t *marks)
{
    bool likely = false;

    for (unsigned x = 0; x < width; x += VECTOR_SIZE) {
        vector depth = vector_min(vector_load(zone->depth + x) + 1, vector_of(ZONE_SQUARE));

        depth &= vector_less(vector_load(gray + x), vector_of(ZONE_PAPER));
        vector_store(zone->depth + x, depth);

        vector_halves deep = (vector_halves)(depth == ZONE_SQUARE);
        vector_store(marks + x, (vector)deep);
        likely |= (deep[0] == UINT64_MAX) | (deep[1] == UINT64_MAX);
    }
    return likely;
}

/* Leaves a mark only where a square's width of them begins. False if none is left. */
static bool erode(uint8_t *marks, unsigned width)
{
    vector left = {0};

    for (unsigned step = 1; step < ZONE_SQUARE; step *= 2) {
        left = vector_of(0);
        for (unsigned x = 0; x < width; x += VECTOR_SIZE) {
            vector both = vector_load(marks + x) & vector_load(marks + x + step);

            vector_store(marks + x, both);
            left |= both;
        }
    }
    return vector_any(left);
}

/* Marks every place that has a mark among the ZONE_REACH places from it on. */
static void dilate(uint8_t *marks, unsigned width)
{
    for (unsigned step = 1; step < ZONE_REACH; step *= 2)
        for (unsigned x = 0; x < width; x += VECTOR_SIZE)
            vector_store(marks + x, vector_load(marks + x) | vector_load(marks + x + step));
}

void tone_zone_add_row(struct tone_zone *zone, const uint8_t *gray, unsigned width)
{
    uint8_t padded[ZONE_REACH + HALFTONE_MAX_WIDTH + ZONE_REACH];
    uint8_t *marks = padded + ZONE_REACH;

    if (zone->longest_life > 0) {
        zone->longest_life--;
        for (unsigned x = 0; x < width; x += VECTOR_SIZE)
            vector_store(zone->life + x, vector_max(vector_load(zone->life + x), vector_of(1)) - 1);
    }

    memset(padded, 0, ZONE_REACH);
    memset(marks + width, 0, ZONE_REACH);
    if (!mark_deep_columns(zone, gray, width, marks) || !erode(marks, width))
        return;

    dilate(padded, ZONE_REACH + width);
    zone->longest_life = ZONE_REACH;
    for (unsigned x = 0; x < width; x += VECTOR_SIZE)
        vector_store(zone->life + x, vector_max(vector_load(zone->life + x),
                                                vector_load(marks + x - ZONE_DELAY) & ZONE_REACH));
}
