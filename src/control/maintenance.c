#include "control/maintenance.h"

#include "lang/label.h"

enum {
    ROLL_PAPER = 0,
    STATUS_PATTERN = 2,
    CLEAR_AND_RECOVER = 2,
    TO_PRINT_START = 'C',
    OF_NEXT_LABEL = '1',
};

int maintenance_cut(const struct model *model, const struct settings *settings, struct sink *out,
                    struct error *error)
{
    if (model->cut == CUT_NONE)
        return control_lacks(error, model, "cutter");
    language_initialize(model, out);
    if (settings->media == MEDIA_RECEIPT)
        language_cut(model, out, settings->feed_after_mm, settings->cut_type);
    else
        label_cut(model, out, settings->cut_type);
    return 0;
}

int maintenance_choose_cut(const struct model *model, enum cut_type type, struct settings *settings,
                           struct error *error)
{
    if (model->cut != CUT_NONE && !(type == CUT_FULL ? model->full_cut : model->partial_cut))
        return control_lacks(error, model, type == CUT_FULL ? "full cut" : "partial cut");
    settings->cut_type = type;
    return 0;
}

void maintenance_feed(const struct model *model, unsigned mm, struct sink *out)
{
    language_initialize(model, out);
    if (mm)
        language_feed(model, out, model_rows_from_mm(model, mm));
    else
        language_eject(model, out, 0);
}

int maintenance_drawer(const struct model *model, const struct settings *settings, struct sink *out,
                       struct error *error)
{
    if (!model->drawer)
        return control_lacks(error, model, "socket for a cash drawer");
    language_pulse(model, out, settings->drawer, settings->drawer_pulse_ms);
    return 0;
}

int maintenance_beep(const struct model *model, unsigned count, struct sink *out,
                     struct error *error)
{
    if (model->buzzer == BUZZER_COMMAND_NONE)
        return control_lacks(error, model, "buzzer");
    while (count-- > 0)
        language_beep(model, out);
    return 0;
}

int maintenance_self_test(const struct model *model, struct sink *out, struct error *error)
{
    if (model_has(model, CMD_SELF_TEST))
        SINK_PUT(out, ESC, '@', DC2, 'T');
    else if (model_has(model, CMD_TEST_PRINT))
        SINK_PUT(out, ESC, '@', GS, '(', 'A', 2, 0, ROLL_PAPER, STATUS_PATTERN);
    else if (model_has(model, CMD_STAR_SELF_TEST))
        SINK_PUT(out, ESC, '?', LF, 0);
    else
        return control_lacks(error, model, "command for a self-test");
    return 0;
}

int maintenance_recover(const struct model *model, struct sink *out, struct error *error)
{
    if (!model_has(model, CMD_RT_RECOVER))
        return control_lacks(error, model, "command to recover from an error");
    SINK_PUT(out, DLE, ENQ, CLEAR_AND_RECOVER);
    return 0;
}

int maintenance_calibrate(const struct model *model, struct sink *out, struct error *error)
{
    if (model_has(model, CMD_LABEL_CALIBRATE)) {
        label_select_mode(model, out, true);
        SINK_PUT(out, US, 'c');
    } else if (model_has(model, CMD_MARK_FEED)) {
        SINK_PUT(out, ESC, '@', FS, '(', 'L', 2, 0, TO_PRINT_START, OF_NEXT_LABEL);
    } else {
        return control_lacks(error, model, "sensor for labels");
    }
    return 0;
}
