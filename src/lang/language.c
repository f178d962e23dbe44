#include "lang/operations.h"

/* The white that stays between the last row and the cut. */
static const double BOTTOM_MARGIN_MM = 3;

static const struct language_operations *operations(const struct model *model)
{
    static const struct language_operations *const languages[] = {
        [LANGUAGE_ESCPOS] = &escpos_operations,
        [LANGUAGE_STAR] = &star_operations,
        [LANGUAGE_CITIZEN] = &citizen_operations,
    };

    return languages[model->language];
}

void put_in_steps(struct sink *out, uint8_t first, uint8_t second, unsigned total, unsigned step)
{
    for (; total > 0; total -= MIN(total, step)) {
        if (first)
            SINK_PUT(out, first);
        SINK_PUT(out, second, MIN(total, step));
    }
}

void language_initialize(const struct model *model, struct sink *out)
{
    operations(model)->initialize(model, out);
}

void language_set_up(const struct model *model, struct sink *out, const struct head_setup *setup)
{
    if (operations(model)->set_up)
        operations(model)->set_up(model, out, setup);
}

void language_band(const struct model *model, struct sink *out, const struct band *band)
{
    operations(model)->band(model, out, band);
}

void language_feed(const struct model *model, struct sink *out, unsigned rows)
{
    operations(model)->feed(model, out, rows);
}

void language_eject(const struct model *model, struct sink *out, unsigned extra_mm)
{
    language_feed(model, out,
                  model_rows_from_mm(model, model->cutter_mm + BOTTOM_MARGIN_MM + extra_mm));
}

void language_cut_here(const struct model *model, struct sink *out, enum cut_type type)
{
    if (!model->full_cut || !model->partial_cut)
        type = model->full_cut ? CUT_FULL : CUT_PARTIAL;
    if (model->cut != CUT_NONE)
        operations(model)->cut(model, out, type);
}

void language_cut(const struct model *model, struct sink *out, unsigned extra_mm,
                  enum cut_type type)
{
    if (model->cut == CUT_AT_BLADE)
        language_feed(model, out, model_rows_from_mm(model, BOTTOM_MARGIN_MM + extra_mm));
    else
        language_eject(model, out, extra_mm);
    language_cut_here(model, out, type);
}

void language_pulse(const struct model *model, struct sink *out, unsigned drawer, unsigned ms)
{
    if (model->drawer)
        operations(model)->pulse(out, drawer, ms);
}

void language_beep(const struct model *model, struct sink *out)
{
    if (model->buzzer != BUZZER_COMMAND_NONE)
        operations(model)->beep(model, out);
}

void language_logo(const struct model *model, struct sink *out, unsigned number)
{
    if (model->logo == LOGO_NONE)
        return;
    SINK_PUT(out, ESC, 'a', 1);
    if (model->logo == LOGO_NUMBERED)
        SINK_PUT(out, FS, 'p', number, 0);
    else if (model->logo == LOGO_PRESET)
        SINK_PUT(out, FS, 'P', number - 1);
    else if (model->logo == LOGO_MACRO)
        SINK_PUT(out, ESC, 'g', number);
    else
        SINK_PUT(out, GS, '(', 'L', 6, 0, '0', 'E', '0' + number / 10, '0' + number % 10, 1, 1);
    SINK_PUT(out, ESC, 'a', 0);
}
