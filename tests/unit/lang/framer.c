#include "lang/framer.h"

#include "unit/sim/bench.h"

/* Each job is one whole command. */
static const struct {
    const char *model, *job;
    enum command command;
} commands[] = {
    {"sp-t58", "1B 69 01", CMD_SP_INVERT},
    {"dp-q808b", "1B 69", CMD_CUT_I_FULL},
    {"srp-275", "1B 69", CMD_CUT_I_PARTIAL},
    {"sp-t58", "1B 63 01", CMD_SP_UPSIDE_DOWN},
    {"sp-t58", "1B 63 35 01", CMD_BUTTONS},
    {"srp-275", "1B 52 02", CMD_COUNTRY},
    {"srp-275", "1B 52 53 02", CMD_COUNTRY_SAVE},
    {"generic-80", "1D 56 01", CMD_CUT},
    {"generic-80", "1D 56 42 00", CMD_FEED_CUT_PARTIAL},
    {"generic-80", "1B 2A 21 01 01 1B*771", CMD_STRIPE_24},
    {"generic-80", "1D 76 30 00 02 00 01 01 0A*514", CMD_RASTER},
    {"generic-80", "1D 38 4C 01 00 01 00 00*65537", CMD_GRAPHICS_LARGE},
    {"generic-80", "1D 2A 02 03 00*48", CMD_IMAGE_DEFINE},
    {"generic-80", "1C 71 02 01 00 01 00 00*8 02 00 01 00 00*16", CMD_LOGO_DEFINE},
    {"generic-80", "1B 26 03 'AC' 01 00*3 00 02 00*6", CMD_USER_CHARS_DEFINE},
    {"generic-80", "1B 44 04 08 00", CMD_TABS},
    {"generic-80", "1D 6B 04 'AB' 00", CMD_BARCODE_A},
    {"generic-80", "1D 6B 49 03 00*3", CMD_BARCODE_B},
    {"generic-80", "1D 28 6B 03 00 31 51 30", CMD_QR},
    {"srp-275", "1B 67 00 02 01 00 00 02 00*258", CMD_MACRO_DEFINE},
    {"dp-q808b", "1A 21 00 00*4 09 00 03 00 00*6", CMD_LABEL_BITMAP},
    {"dp-q808b", "1A 21 01 00*4 08 00 03 00 00 11 00*3", CMD_LABEL_BITMAP_STYLED},
    {"dp-q808b", "1A 54 01 00*8 'a' 00", CMD_LABEL_TEXT_STYLED},
    {"srp-275-star", "1C", CMD_DRAWER_1_NOW},
    {"srp-275-star", "1B 26 00 'AB' 00*16", CMD_STAR_CHARS_DEFINE},
    {"srp-275-star", "1B 1D 23 '+' 30*36 0A 00", CMD_STAR_SWITCHES},
    {"srp-275-citizen", "1B 2A 02 00 00 00", CMD_CBM_STRIPE},
    {"srp-275-citizen", "1B 2F 0A 'hello' 0A", CMD_CBM_MESSAGE_DEFINE},
    {"srp-275-citizen", "00", CMD_NUL},
};

static struct frame frame_of(const char *model, const char *job, size_t *length)
{
    static uint8_t bytes[1 << 17];
    struct framer framer;
    size_t whole = spell(job, bytes);

    *length = MIN(*length, whole);
    framer_init(&framer, unit_model(model));
    return framer_next(&framer, bytes, *length);
}

START_TEST(a_command_is_whole_only_with_its_last_byte)
{
    for (size_t row = 0; row < ARRAY_SIZE(commands); row++) {
        size_t whole = SIZE_MAX;
        struct frame frame = frame_of(commands[row].model, commands[row].job, &whole);

        ck_assert_int_eq(frame.kind, FRAME_COMMAND);
        ck_assert_int_eq(frame.command, commands[row].command);
        ck_assert_uint_eq(frame.length, whole);
        for (size_t length = 1; length < whole;
             length = length < 40 ? length + 1 : MAX(whole - 1, length + 1)) {
            frame = frame_of(commands[row].model, commands[row].job, &length);
            ck_assert_int_eq(frame.kind, FRAME_INCOMPLETE);
            ck_assert(frame.length > length && frame.length <= whole);
        }
    }
}

/* Each job goes on after its first frame. */
static const struct {
    const char *model, *job;
    enum frame_kind kind;
    size_t length;
} beginnings[] = {
    {"generic-80", "'ab' FF 0A", FRAME_TEXT, 3},
    {"generic-80", "01 01", FRAME_UNKNOWN, 1},
    {"sp-t58", "1D 76 30", FRAME_UNKNOWN, 2},
    {"generic-80", "1B 44 04 08 08 00", FRAME_COMMAND, 4},
    {"generic-80", "1B 44 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefgh' 00", FRAME_COMMAND, 34},
    {"srp-275-citizen", "1B 2F 01 61*60 0A", FRAME_COMMAND, 53},
};

START_TEST(a_frame_ends_where_a_printer_would_end_it)
{
    for (size_t row = 0; row < ARRAY_SIZE(beginnings); row++) {
        size_t length = SIZE_MAX;
        struct frame frame = frame_of(beginnings[row].model, beginnings[row].job, &length);

        ck_assert_int_eq(frame.kind, beginnings[row].kind);
        ck_assert_uint_eq(frame.length, beginnings[row].length);
    }
}

static bool overlap(const struct framer_pattern *one, const struct framer_pattern *other)
{
    for (size_t i = 0; i < one->length; i++)
        if (one->high[i] < other->low[i] || other->high[i] < one->low[i])
            return false;
    return one->length == other->length;
}

START_TEST(no_model_gives_the_same_bytes_two_meanings)
{
    for (const struct model *model = model_table; model < model_table + model_count; model++) {
        struct framer framer;

        framer_init(&framer, model);
        for (size_t i = 0; i < framer.count; i++)
            for (size_t j = 0; j < i; j++)
                if (overlap(&framer.patterns[i], &framer.patterns[j]))
                    ck_abort_msg("%s: %s", model->name, command_name(framer.patterns[i].command));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_command_is_whole_only_with_its_last_byte);
    tcase_add_test(tests, a_frame_ends_where_a_printer_would_end_it);
    tcase_add_test(tests, no_model_gives_the_same_bytes_two_meanings);
}
