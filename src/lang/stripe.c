#include "lang/stripe.h"

enum {
    SINGLE_DENSITY_DPI = 80
};

unsigned stripe_rows(const struct model *model)
{
    return model->image == IMAGE_STRIPES_24 ? 24 : 8;
}

bool stripe_is_dense(const struct model *model)
{
    return model->impact && model->dpi_x > SINGLE_DENSITY_DPI;
}

/* Spreads a byte over a word: its top bit to the low bit of the lowest byte, and so on. */
static uint64_t spread(uint8_t dots)
{
    return (dots * 0x8040201008040201U) >> 7 & 0x0101010101010101U;
}

void stripe_from_bitmap(struct stripe *stripe, const struct model *model,
                        const struct bitmap *bitmap)
{
    unsigned depth = stripe_rows(model) / 8;

    for (size_t at = 0; at < bitmap->stride; at++) {
        for (unsigned part = 0; part < depth; part++) {
            uint64_t columns = 0;

            for (unsigned y = part * 8; y < MIN(part * 8 + 8, bitmap->height); y++)
                columns |= spread(bitmap_row(bitmap, y)[at]) << (7 - y % 8);
            for (unsigned x = 0; x < 8; x++)
                stripe->bytes[(at * 8 + x) * depth + part] = columns >> 8 * x;
        }
    }

    size_t size = bitmap->stride * 8 * depth;
    if (stripe_is_dense(model))
        for (size_t x = 1; x < size; x++)
            stripe->bytes[x] &= ~stripe->bytes[x - 1];
    stripe->columns = DIV_ROUND_UP(bytes_trim_zeros(stripe->bytes, size), depth);
    stripe->size = (size_t)stripe->columns * depth;
}
