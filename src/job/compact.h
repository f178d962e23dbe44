/* Sends rows of a raster or graphics model in the fewest bytes, with the same dots on paper. */
#pragma once

#include "lang/language.h"

enum {
    COMPACT_MAX_ROWS = 512
};

/* Chooses band edges, side trims, feeds and doubling by their cost in bytes. */
void compact_put(const struct model *model, struct sink *out, const struct bitmap *rows);
