#include "delivery/step.h"

#include "lang/sink.h"
#include "status/clock.h"

#define LINE_MM (MM_PER_INCH / 6)
#define SYMBOL_MM 30.0 /* a code or a logo, whose size the command does not tell */
#define PAGE_MM 300.0
#define CUT_TIME MILLISECONDS(500)
#define PULSE_TIME MILLISECONDS(300)

enum {
    CAN = 0x18,
    TEXT_STEP = 256,
    OPAQUE_STEP = 4096,
    PULSE_MAX_LENGTH = 5,
    NARROWEST_COLUMNS = 32,
    SETTING_MODE = 0x4d,
    SYMBOL_PRINT = 81,
    GRAPHICS_PRINT_SHORT = 2,
    GRAPHICS_PRINT = 50,
    GRAPHICS_DEFINE = 67,
    GRAPHICS_PRINT_STORED = 69,
    GRAPHICS_BUFFER = 112,
};

void stepper_init(struct stepper *stepper, const struct model *model)
{
    *stepper = (struct stepper){.model = model};
    framer_init(&stepper->framer, model);
}

static double rows_mm(const struct model *model, double rows)
{
    return rows * MM_PER_INCH / model->dpi_y;
}

static int64_t paper_time(const struct model *model, double mm)
{
    return mm / model->speed * SECONDS(1);
}

int64_t stepper_time_of_bytes(const struct stepper *stepper, size_t length)
{
    return paper_time(stepper->model,
                      rows_mm(stepper->model, 8.0 * length / stepper->model->width));
}

static bool is_pulse(enum command command)
{
    return command == CMD_PULSE || command == CMD_RT_PULSE || command == CMD_DRAWER_1 ||
           command == CMD_DRAWER_1_NOW || command == CMD_DRAWER_2_NOW ||
           command == CMD_STAR_DRAWER_2_NOW;
}

static bool may_restart(enum command command)
{
    return command == CMD_SETUP || command == CMD_TEST_PRINT || command == CMD_SELF_TEST ||
           command == CMD_STAR_SELF_TEST || command == CMD_RT_POWER_OFF;
}

unsigned step_drawer(const struct step *step)
{
    if (step->command == CMD_PULSE || step->command == CMD_RT_PULSE)
        return step->bytes[step->command == CMD_PULSE ? 2 : 3] & 1;
    return step->command == CMD_DRAWER_2_NOW || step->command == CMD_STAR_DRAWER_2_NOW;
}

/* How far a command moves the paper under the head. Negative if that is not what it does. */
static double feed_mm(const struct model *model, const struct step *step)
{
    const uint8_t *bytes = step->bytes;

    switch (step->command) {
    case CMD_LF:
        return LINE_MM;
    case CMD_FEED_LINES:
    case CMD_BACK_FEED_LINES:
    case CMD_STAR_FEED_LINES:
    case CMD_CBM_FEED_LINES:
        return bytes[step->length - 1] * LINE_MM;
    case CMD_FEED:
    case CMD_BACK_FEED:
        return bytes[2] * MM_PER_INCH / (model->units_y ? model->units_y : model->dpi_y);
    case CMD_STAR_FEED_72:
        return bytes[2] * MM_PER_INCH / 72;
    case CMD_STAR_FEED_144:
        return bytes[2] * MM_PER_INCH / 144;
    case CMD_RASTER:
        return rows_mm(model, get_le16(bytes + 6) * (bytes[3] & 2 ? 2 : 1));
    case CMD_CURVE:
        return rows_mm(model, 1);
    case CMD_QR:
    case CMD_PDF417:
    case CMD_DATA_MATRIX:
        return step->length > 6 && bytes[6] == SYMBOL_PRINT ? SYMBOL_MM : -1;
    case CMD_BARCODE_A:
    case CMD_BARCODE_B:
    case CMD_QR_K:
    case CMD_SP_CODE:
    case CMD_SP_CODE_A:
    case CMD_SP_CODE_B:
    case CMD_IMAGE_PRINT:
    case CMD_LOGO_PRINT:
    case CMD_SP_LOGO_PRINT:
    case CMD_MACRO_RUN:
    case CMD_MARK_FEED:
        return SYMBOL_MM;
    case CMD_SELF_TEST:
    case CMD_TEST_PRINT:
    case CMD_STAR_SELF_TEST:
    case CMD_STAR_FORM_FEED:
    case CMD_CBM_FORM_FEED:
        return PAGE_MM;
    default:
        return -1;
    }
}

static enum step_role role_of(const struct step *step)
{
    switch (step->command) {
    case CMD_INIT:
    case CMD_CBM_INIT:
    case CMD_LABEL_BEGIN:
        return STEP_START;
    case CMD_DP_SETTING:
        return step->length == 5 && step->bytes[2] == SETTING_MODE ? STEP_MODE : STEP_SETTING;
    case CMD_HT:
    case CMD_STRIPE_8:
    case CMD_STRIPE_24:
    case CMD_STAR_STRIPE:
    case CMD_STAR_STRIPE_DENSE:
    case CMD_CBM_STRIPE:
        return STEP_LINE;
    case CMD_LABEL_BITMAP:
    case CMD_LABEL_BITMAP_STYLED:
        return STEP_DRAW;
    case CMD_CUT:
    case CMD_FEED_CUT_FULL:
    case CMD_FEED_CUT_PARTIAL:
    case CMD_CUT_I_FULL:
    case CMD_CUT_I_PARTIAL:
    case CMD_CUT_M:
    case CMD_STAR_CUT:
    case CMD_CBM_CUT:
        return STEP_CUT;
    case CMD_LABEL_PRINT:
    case CMD_LABEL_PRINT_COPIES:
        return STEP_LABEL;
    case CMD_LOGO_DEFINE:
    case CMD_MACRO_DEFINE:
        return STEP_STORE;
    default:
        return is_pulse(step->command) ? STEP_PULSE : STEP_SETTING;
    }
}

/* GS ( L and GS 8 L are many commands in one. */
static void describe_graphics(struct stepper *stepper, struct step *step)
{
    size_t header = step->command == CMD_GRAPHICS ? 5 : 7, length = step->length - header;
    const uint8_t *body = step->bytes + header;
    unsigned function = length >= 2 ? body[1] : 0;

    if (function == GRAPHICS_BUFFER && length >= 10) {
        stepper->stored_rows = get_le16(body + 8) * (body[4] == 2 ? 2 : 1);
        step->time = paper_time(stepper->model, rows_mm(stepper->model, stepper->stored_rows));
    } else if (function == GRAPHICS_PRINT || function == GRAPHICS_PRINT_SHORT) {
        step->role = STEP_PRINT;
        step->mm = rows_mm(stepper->model, stepper->stored_rows);
    } else if (function == GRAPHICS_PRINT_STORED) {
        step->role = STEP_PRINT;
        step->mm = SYMBOL_MM;
    } else if (function == GRAPHICS_DEFINE) {
        step->role = STEP_STORE;
    }
}

/*
 * A picture that a later command prints is timed at both, since it is not known which of the two
 * a printer lingers over.
 */
static void describe_command(struct stepper *stepper, struct step *step)
{
    const struct model *model = stepper->model;
    double feed = feed_mm(model, step);

    step->role = feed >= 0 ? STEP_PRINT : role_of(step);
    step->mm = MAX(feed, 0);
    if (step->command == CMD_GRAPHICS || step->command == CMD_GRAPHICS_LARGE)
        describe_graphics(stepper, step);
    else if (step->command == CMD_LABEL_BEGIN)
        stepper->stored_rows = get_le16(step->bytes + 9);
    else if (step->command == CMD_SELECT)
        stepper->deselected = !(step->bytes[2] & 1);
    else if (step->command == CMD_STAR_SELECT || step->command == CMD_STAR_DESELECT)
        stepper->deselected = step->command == CMD_STAR_DESELECT;
    else if (step->role == STEP_LABEL)
        step->mm = rows_mm(model, stepper->stored_rows) * (step->length > 3 ? step->bytes[3] : 1);
    else if (step->role == STEP_LINE && step->command != CMD_HT)
        step->time = paper_time(model, rows_mm(model, model->impact ? 8 : 24));
    else if (step->role == STEP_CUT)
        step->time = CUT_TIME + paper_time(model, model->cutter_mm);
    else if (step->role == STEP_PULSE)
        step->time = PULSE_TIME;
    step->time += paper_time(model, step->mm);
    step->restarts = step->role == STEP_STORE || may_restart(step->command);
}

/* Whether a pulse begins here, or might when more bytes have come. */
static bool may_be_pulse(const struct stepper *stepper, const uint8_t *bytes, size_t length,
                         bool ended, struct frame *frame)
{
    if (bytes[0] == 0 || bytes[0] >= ' ')
        return false;
    *frame = framer_next(&stepper->framer, bytes, MIN(length, PULSE_MAX_LENGTH));
    if (frame->kind == FRAME_INCOMPLETE)
        return length < PULSE_MAX_LENGTH && !ended;
    return frame->kind == FRAME_COMMAND && is_pulse(frame->command);
}

static enum step_result next_opaque(const struct stepper *stepper, size_t length, bool ended,
                                    struct step *step)
{
    struct frame frame;
    size_t count = 0;

    if (may_be_pulse(stepper, step->bytes, length, ended, &frame)) {
        if (frame.kind == FRAME_INCOMPLETE)
            return STEP_NEEDS_MORE;
        *step = (struct step){.role = STEP_PULSE,
                              .command = frame.command,
                              .bytes = step->bytes,
                              .length = frame.length,
                              .time = PULSE_TIME};
        return STEP_FOUND;
    }
    do
        step->mm += step->bytes[count++] == LF ? LINE_MM : 0;
    while (count < MIN(length, OPAQUE_STEP) &&
           !may_be_pulse(stepper, step->bytes + count, length - count, ended, &frame));
    step->role = STEP_OPAQUE;
    step->length = count;
    step->time = paper_time(stepper->model, step->mm) + stepper_time_of_bytes(stepper, count);
    return STEP_FOUND;
}

/* Control codes that take no parameter in any ESC/POS printer, whether or not it obeys them. */
static bool is_lone_control(const struct model *model, uint8_t byte)
{
    return byte == 0 || (model->language == LANGUAGE_ESCPOS && (byte == FF || byte == CAN));
}

enum step_result stepper_next(struct stepper *stepper, const uint8_t *bytes, size_t length,
                              bool ended, struct step *step)
{
    *step = (struct step){.role = STEP_SETTING, .command = COMMAND_COUNT, .bytes = bytes};
    if (stepper->opaque)
        return next_opaque(stepper, length, ended, step);

    struct frame frame =
        framer_next(&stepper->framer, bytes, bytes[0] >= ' ' ? MIN(length, TEXT_STEP) : length);
    if (frame.length > STEP_MAX_LENGTH ||
        (frame.kind == FRAME_UNKNOWN && !is_lone_control(stepper->model, bytes[0]))) {
        stepper->opaque = true;
        return next_opaque(stepper, length, ended, step);
    }
    if (frame.kind == FRAME_INCOMPLETE) {
        step->length = frame.length - length;
        return ended ? STEP_BROKEN_OFF : STEP_NEEDS_MORE;
    }

    step->length = frame.length;
    if (frame.kind == FRAME_COMMAND) {
        step->command = frame.command;
        describe_command(stepper, step);
    } else if (frame.kind == FRAME_TEXT) {
        size_t wrapped_lines = (step->length - 1) / NARROWEST_COLUMNS;

        step->role = STEP_LINE;
        step->time = paper_time(stepper->model, wrapped_lines * LINE_MM);
    }
    return STEP_FOUND;
}
