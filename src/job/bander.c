#include "job/bander.h"

#include <string.h>

#include "job/compact.h"
#include "lang/stripe.h"

int bander_init(struct bander *bander, struct output *output)
{
    const struct model *model = output->model;
    bool stripes = model->image == IMAGE_STRIPES_8 || model->image == IMAGE_STRIPES_24;

    *bander = (struct bander){.output = output, .compact = output->settings.compact && !stripes};

    unsigned rows = stripes           ? stripe_rows(model)
                    : bander->compact ? COMPACT_MAX_ROWS
                                      : model->band_rows;
    if (output->settings.red && bitmap_init(&bander->inks[INK_RED], model->width, rows) < 0)
        return -1;
    return bitmap_init(&bander->inks[INK_BLACK], model->width, rows);
}

void bander_release(struct bander *bander)
{
    bitmap_release(&bander->inks[INK_BLACK]);
    bitmap_release(&bander->inks[INK_RED]);
}

int bander_flush(struct bander *bander, struct error *error)
{
    const struct model *model = bander->output->model;
    struct sink *out = &bander->output->pending;
    struct band band = {bander->inks[INK_BLACK], bander->inks[INK_RED], 0,
                        bander->inks[INK_BLACK].stride, false};

    if (bander->filled == 0)
        return 0;
    band.black.height = band.red.height = bander->filled;
    bander->filled = 0;

    if (bander->compact)
        compact_put(model, out, &band.black);
    else if (bitmap_is_blank(&band.black) && bitmap_is_blank(&band.red))
        language_feed(model, out, band.black.height);
    else
        language_band(model, out, &band);
    for (unsigned ink = 0; ink < INK_COUNT && bander->inks[ink].bits; ink++)
        memset(bander->inks[ink].bits, 0, band.black.stride * band.black.height);
    return output_commit(bander->output, false, error);
}

int bander_put_row(struct bander *bander, const uint8_t *const rows[INK_COUNT], size_t size,
                   struct error *error)
{
    for (unsigned ink = 0; ink < INK_COUNT && bander->inks[ink].bits; ink++) {
        if (rows[ink])
            memcpy(bitmap_row(&bander->inks[ink], bander->filled), rows[ink], size);
    }
    return ++bander->filled < bander->inks[INK_BLACK].height ? 0 : bander_flush(bander, error);
}

int bander_put_white(struct bander *bander, uint64_t rows, struct error *error)
{
    unsigned height = bander->inks[INK_BLACK].height;

    while (rows > 0) {
        unsigned count = MIN(rows, height - bander->filled);

        rows -= count;
        bander->filled += count;
        if (bander->filled == height && bander_flush(bander, error) < 0)
            return -1;
    }
    return 0;
}
