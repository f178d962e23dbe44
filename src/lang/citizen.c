/* Citizen's CBM1 language. It feeds only in lines, which ESC 1 makes one stripe high. */
#include "lang/operations.h"
#include "lang/stripe.h"

enum {
    MAX_FEED_LINES = 127
};

static void citizen_initialize(const struct model *model, struct sink *out)
{
    (void)model;
    SINK_PUT(out, DC1);
}

static void citizen_feed(const struct model *model, struct sink *out, unsigned rows)
{
    SINK_PUT(out, ESC, '1');
    put_in_steps(out, 0, FF, DIV_ROUND_UP(rows, stripe_rows(model)), MAX_FEED_LINES);
}

static void citizen_band(const struct model *model, struct sink *out, const struct band *band)
{
    struct stripe stripe;

    stripe_from_bitmap(&stripe, model, &band->black);
    SINK_PUT(out, ESC, '1');
    if (stripe.columns > 0) {
        SINK_PUT(out, ESC, '*');
        sink_put_le16(out, stripe.columns);
        sink_put(out, stripe.bytes, stripe.size);
    }
    if (stripe.columns == 0 || !model->stripe_feeds)
        SINK_PUT(out, LF);
}

static void citizen_cut(const struct model *model, struct sink *out, enum cut_type type)
{
    (void)model;
    SINK_PUT(out, ESC, 'P', type == CUT_FULL ? 0 : 1);
}

static void citizen_beep(const struct model *model, struct sink *out)
{
    (void)model;
    SINK_PUT(out, RS);
}

const struct language_operations citizen_operations = {
    .initialize = citizen_initialize,
    .band = citizen_band,
    .feed = citizen_feed,
    .cut = citizen_cut,
    .pulse = star_pulse,
    .beep = citizen_beep,
};
