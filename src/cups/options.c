#include "cups/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cups/log.h"

enum {
    MAX_FEED_MM = 100,
    MAX_OFFSET_MM = 40,
    MIN_PULSE_MS = 10,
    MAX_PULSE_MS = 500,
};

int choice_index(const char *choices, const char *value)
{
    for (int index = 0; *choices; index++) {
        size_t length = strcspn(choices, " ");

        if (strlen(value) == length && strncasecmp(choices, value, length) == 0)
            return index;
        choices += length + (choices[length] == ' ');
    }
    return -1;
}

enum option_id {
    OPTION_CUT_MEDIA,
    OPTION_CUT_TYPE,
    OPTION_FEED_AFTER,
    OPTION_TRIM_BLANK,
    OPTION_CASH_DRAWER,
    OPTION_DRAWER_PULSE,
    OPTION_BUZZER,
    OPTION_LOGO,
    OPTION_HALFTONE,
    OPTION_DARKNESS,
    OPTION_PRINT_DENSITY,
    OPTION_PRINT_SPEED,
    OPTION_PRINT_DIRECTION,
    OPTION_MEDIA_TYPE,
    OPTION_LABEL_X,
    OPTION_LABEL_Y,
    OPTION_COLOR_MODEL,
    OPTION_TRANSFER,
    OPTION_TEXT_MODE,
    OPTION_COLLATE,
};

/* A value is one of the choices, which stands for its place in the list, or a number in range. */
static const struct option {
    const char *name, *choices;
    int low, high;
    const char *unit; /* may follow a number; only lengths have fractions */
} options[] = {
    [OPTION_CUT_MEDIA] = {"CutMedia", "EndOfJob EndOfPage None", 0, 0, ""},
    [OPTION_CUT_TYPE] = {"CutType", "Partial Full", 0, 0, ""},
    [OPTION_FEED_AFTER] = {"FeedAfter", "None", 0, MAX_FEED_MM, "mm"},
    [OPTION_TRIM_BLANK] = {"TrimBlank", "None Top Bottom Both", 0, 0, ""},
    [OPTION_CASH_DRAWER] = {"CashDrawer",
                            "None Drawer1Before Drawer1After Drawer2Before Drawer2After", 0, 0, ""},
    [OPTION_DRAWER_PULSE] = {"DrawerPulse", "", MIN_PULSE_MS, MAX_PULSE_MS, "ms"},
    [OPTION_BUZZER] = {"Buzzer", "None Before After", 0, 0, ""},
    [OPTION_LOGO] = {"Logo", "None", 1, 99, ""},
    [OPTION_HALFTONE] = {"Halftone", "Auto Threshold Diffusion Ordered", 0, 0, ""},
    [OPTION_DARKNESS] = {"Darkness", "", -MAX_DARKNESS, MAX_DARKNESS, ""},
    [OPTION_PRINT_DENSITY] = {"PrintDensity", "Printer", 70, 130, "%"},
    [OPTION_PRINT_SPEED] = {"PrintSpeed", "Printer", 1, 99, ""},
    [OPTION_PRINT_DIRECTION] = {"PrintDirection", "TwoWay OneWay", 0, 0, ""},
    [OPTION_MEDIA_TYPE] = {"MediaType", "Receipt Label BlackMark", 0, 0, ""},
    [OPTION_LABEL_X] = {"LabelOffsetX", "", 0, MAX_OFFSET_MM, "mm"},
    [OPTION_LABEL_Y] = {"LabelOffsetY", "", 0, MAX_OFFSET_MM, "mm"},
    [OPTION_COLOR_MODEL] = {"ColorModel", "Gray RedBlack", 0, 0, ""},
    [OPTION_TRANSFER] = {"Transfer", "Auto Smooth Compact", 0, 0, ""},
    [OPTION_TEXT_MODE] = {"TextMode", "Auto PrinterFont Graphics", 0, 0, ""},
    [OPTION_COLLATE] = {"Collate", "False True", 0, 0, ""},
};

static bool parse_value(const struct option *option, const char *text, double *value)
{
    char *end;

    *value = choice_index(option->choices, text);
    if (*value >= 0)
        return true;
    *value = strtod(text, &end);
    if (end == text || (*end && strcasecmp(end, option->unit) != 0))
        return false;
    return option->low < option->high && *value >= option->low && *value <= option->high &&
           (strcmp(option->unit, "mm") == 0 || *value == floor(*value));
}

static bool model_can(const struct model *model, enum option_id id, int value)
{
    switch (id) {
    case OPTION_CASH_DRAWER:
        return !value || model->drawer;
    case OPTION_BUZZER:
        return !value || model->buzzer != BUZZER_COMMAND_NONE;
    case OPTION_LOGO:
        return value <= (int)model->logo_count;
    case OPTION_CUT_TYPE:
        return value != CUT_FULL || model->full_cut;
    case OPTION_PRINT_DENSITY:
        return !value || (model_has(model, CMD_DENSITY) && value % 5 == 0);
    case OPTION_PRINT_SPEED:
        return value <= (int)model->speed_levels;
    case OPTION_MEDIA_TYPE:
        return value == MEDIA_RECEIPT || model->labels == LABELS_MARKS ||
               (value == MEDIA_LABEL && model->labels == LABELS_PAGES);
    case OPTION_COLOR_MODEL:
        return !value || model->red;
    default:
        return true;
    }
}

static void store(struct invocation *invocation, enum option_id id, double exact)
{
    struct settings *settings = &invocation->settings;
    int value = (int)lround(exact);

    switch (id) {
    case OPTION_CUT_MEDIA:
        settings->cut_media = value;
        break;
    case OPTION_CUT_TYPE:
        settings->cut_type = value;
        break;
    case OPTION_FEED_AFTER:
        settings->feed_after_mm = value;
        break;
    case OPTION_TRIM_BLANK:
        settings->trim = value;
        break;
    case OPTION_CASH_DRAWER:
        settings->drawer = value > 2 ? 2 : 1;
        settings->drawer_moment = !value ? MOMENT_NEVER : value % 2 ? MOMENT_BEFORE : MOMENT_AFTER;
        break;
    case OPTION_DRAWER_PULSE:
        settings->drawer_pulse_ms = value;
        break;
    case OPTION_BUZZER:
        settings->buzzer = value;
        break;
    case OPTION_LOGO:
        settings->logo = value;
        break;
    case OPTION_HALFTONE:
        settings->halftone = value;
        break;
    case OPTION_DARKNESS:
        settings->darkness = value;
        break;
    case OPTION_PRINT_DENSITY:
        settings->head.density_percent = value;
        break;
    case OPTION_PRINT_SPEED:
        settings->head.speed_level = value;
        break;
    case OPTION_PRINT_DIRECTION:
        settings->head.one_way = value;
        break;
    case OPTION_MEDIA_TYPE:
        settings->media = value;
        break;
    case OPTION_LABEL_X:
        settings->label_x_mm = exact;
        break;
    case OPTION_LABEL_Y:
        settings->label_y_mm = exact;
        break;
    case OPTION_COLOR_MODEL:
        settings->red = value;
        break;
    case OPTION_TRANSFER:
        settings->compact = value ? value == 2 : invocation->slow_link;
        break;
    case OPTION_TEXT_MODE:
        settings->text_mode = value;
        break;
    case OPTION_COLLATE:
        settings->collate = value;
        break;
    }
}

bool option_apply(struct invocation *invocation, const char *name, const char *value)
{
    for (unsigned id = 0; id < ARRAY_SIZE(options); id++) {
        double number;

        if (strcasecmp(options[id].name, name) != 0)
            continue;
        if (!parse_value(&options[id], value, &number) ||
            !model_can(&invocation->model, id, (int)number))
            return false;
        store(invocation, id, number);
    }
    return true;
}

static bool has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_slow_link(const char *uri)
{
    return uri && (has_prefix(uri, "serial:") || has_prefix(uri, "bluetooth:") ||
                   (has_prefix(uri, "escpos:/dev/") && !has_prefix(uri, "escpos:/dev/usb/")));
}

static void read_queue_defaults(struct invocation *invocation)
{
    for (unsigned id = 0; id < ARRAY_SIZE(options); id++) {
        ppd_option_t *option = ppdFindOption(invocation->ppd, options[id].name);

        if (option)
            option_apply(invocation, option->keyword, option->defchoice);
    }
}

/* These two have IPP spellings as well, which libcups has turned into marks. */
static void read_marked_choices(struct invocation *invocation)
{
    static const enum option_id ids[] = {OPTION_MEDIA_TYPE, OPTION_COLLATE};

    for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
        ppd_choice_t *choice = ppdFindMarkedChoice(invocation->ppd, options[ids[i]].name);

        if (choice)
            option_apply(invocation, options[ids[i]].name, choice->choice);
    }
}

static void read_label_size(struct invocation *invocation)
{
    ppd_size_t *size = ppdPageSize(invocation->ppd, NULL);

    if (size && !ppdFindAttr(invocation->ppd, "escposRoll", size->name)) {
        invocation->settings.label_width_mm = size->width * MM_PER_INCH / POINTS_PER_INCH;
        invocation->settings.label_height_mm = size->length * MM_PER_INCH / POINTS_PER_INCH;
    }
}

/* These change the model through the PPD's marks, so only the PPD's own choices count. */
static bool hardware_option_is_known(struct invocation *invocation, const char *name,
                                     const char *value)
{
    return choice_index("HeadWidth ImageCommand BandHeight CutCommand StatusDialect "
                        "StripeFeed",
                        name) < 0 ||
           ppdFindChoice(ppdFindOption(invocation->ppd, name), value);
}

static void read_job_options(struct invocation *invocation, enum option_warnings warnings,
                             bool (*apply)(struct invocation *, const char *, const char *))
{
    for (int i = 0; i < invocation->option_count; i++) {
        const cups_option_t *option = &invocation->options[i];

        if (!apply(invocation, option->name, option->value) && warnings == OPTIONS_WARN)
            log_warning("Cannot use %s=%s on this printer; the default applies", option->name,
                        option->value);
    }
}

void options_read(struct invocation *invocation, const char *device_uri,
                  enum option_warnings warnings)
{
    invocation->settings.compact = invocation->slow_link = is_slow_link(device_uri);
    if (invocation->model_known) {
        read_queue_defaults(invocation);
        read_marked_choices(invocation);
        read_label_size(invocation);
    }
    read_job_options(invocation, warnings, foreign_option_apply);
    read_job_options(invocation, warnings, option_apply);
    read_job_options(invocation, warnings, hardware_option_is_known);
}
