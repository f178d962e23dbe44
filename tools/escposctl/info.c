/* The verb "info". */
#include "control/identity.h"
#include "escposctl/verbs.h"

static const char *or_null(const char *text)
{
    return text[0] ? text : NULL;
}

static void show_model(struct record *record, const struct model *model)
{
    const struct {
        const char *name;
        bool present;
    } all[] = {
        {"cutter", model->cut != CUT_NONE},
        {"drawer", model->drawer},
        {"buzzer", model->buzzer != BUZZER_COMMAND_NONE},
        {"logos", model->logo != LOGO_NONE},
        {"labels", model->labels != LABELS_NONE},
        {"red", model->red},
        {"status", model->status != STATUS_NONE},
    };
    const char *features[ARRAY_SIZE(all)];
    size_t count = 0;

    for (size_t i = 0; i < ARRAY_SIZE(all); i++)
        if (all[i].present)
            features[count++] = all[i].name;
    record_number(record, "dots", model->width);
    record_number(record, "dpi", model->dpi_x);
    record_list(record, "features", features, count);
}

static enum exit_code run_info(const struct request *request, struct target *target)
{
    struct record record = {.json = request_has(request, "json")};
    struct identity identity;
    const struct model *model;
    enum exit_code code;
    struct error error;

    if (target->output)
        return fail(EXIT_USAGE, "info needs the printer's answers, so it cannot take -o");
    code = target_connect(target);
    if (code != EXIT_DONE)
        return code;
    identity_init(&identity, target->link);
    model = target->model_known ? &target->model : identity.model;
    if (target->uri.status && identity_ask(&identity, target->link, model, &error) < 0)
        return fail(EXIT_UNREACHABLE, "%s", error.message);
    model = model ? model : identity.model;

    record_text(&record, "device", target->device);
    record_text(&record, "maker", or_null(identity.maker));
    record_text(&record, "product", or_null(identity.product));
    record_text(&record, "firmware", or_null(identity.firmware));
    record_text(&record, "serial", or_null(identity.serial));
    record_text(&record, "device_id", or_null(identity.device_id));
    record_flag(&record, "answers", identity.state.known);
    record_text(&record, "model", model ? model->name : NULL);
    if (model)
        show_model(&record, model);
    record_end(&record);
    return EXIT_DONE;
}

const struct verb info_verb = {
    .name = "info",
    .summary = "Show what the printer says about itself, and what its model can do",
    .examples = "  escposctl info -d till\n"
                "  escposctl info --json --device escpos:/usb/04b8:0e02\n",
    .needs = NEEDS_PRINTER,
    .run = run_info,
};
