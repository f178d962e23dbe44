#include "cups/options.h"

#include "unit/unit.h"

static struct invocation invocation_for(const char *model)
{
    return (struct invocation){.model = *unit_model(model), .settings = settings_default()};
}

START_TEST(reads_numbers_with_or_without_their_unit)
{
    struct invocation invocation = invocation_for("tm-l90");

    ck_assert(option_apply(&invocation, "FeedAfter", "37mm"));
    ck_assert(option_apply(&invocation, "darkness", "-3"));
    ck_assert(option_apply(&invocation, "LabelOffsetX", "1.5"));
    ck_assert(option_apply(&invocation, "PrintDensity", "115%"));
    ck_assert_uint_eq(invocation.settings.feed_after_mm, 37);
    ck_assert_int_eq(invocation.settings.darkness, -3);
    ck_assert_double_eq(invocation.settings.label_x_mm, 1.5);
    ck_assert_uint_eq(invocation.settings.head.density_percent, 115);
}
END_TEST

START_TEST(refuses_what_is_malformed_out_of_range_or_beyond_the_model)
{
    static const char *const refused[][2] = {
        {"FeedAfter", "101"}, {"FeedAfter", "-1"},     {"FeedAfter", "nan"},
        {"FeedAfter", "3in"}, {"FeedAfter", ""},       {"CutMedia", "0"},
        {"Darkness", "1.5"},  {"Logo", "9"},           {"CutType", "Full"},
        {"Buzzer", "After"},  {"MediaType", "Label"},  {"ColorModel", "RedBlack"},
        {"PrintSpeed", "1"},  {"PrintDensity", "100"}, {"CashDrawer", "Drawer1After"},
    };
    struct invocation invocation = invocation_for("sp-t58");

    for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
        ck_assert_msg(!option_apply(&invocation, refused[i][0], refused[i][1]), "%s=%s",
                      refused[i][0], refused[i][1]);
    ck_assert_uint_eq(invocation.settings.feed_after_mm, 0);
    ck_assert(option_apply(&invocation, "job-name", "anything"));
}
END_TEST

START_TEST(takes_other_drivers_options)
{
    struct invocation invocation = invocation_for("tm-m30");
    const struct settings *settings = &invocation.settings;

    ck_assert(foreign_option_apply(&invocation, "FeedDist", "14feed45mm"));
    ck_assert(foreign_option_apply(&invocation, "TmxPaperCut", "CutPerPage"));
    ck_assert(foreign_option_apply(&invocation, "TmxPaperReduction", "Top"));
    ck_assert(foreign_option_apply(&invocation, "CashDrawer2Setting", "2AfterPrinting"));
    ck_assert(foreign_option_apply(&invocation, "CashDrawer1Setting", "None"));
    ck_assert(foreign_option_apply(&invocation, "TmxBuzzerAndDrawer", "InternalBuzzer"));
    ck_assert_uint_eq(settings->feed_after_mm, 45);
    ck_assert_int_eq(settings->cut_media, CUT_END_OF_PAGE);
    ck_assert_int_eq(settings->trim, TRIM_TOP);
    ck_assert(settings->drawer == 2 && settings->drawer_moment == MOMENT_AFTER);
    ck_assert(settings->buzzer == MOMENT_BEFORE && invocation.model.buzzer == BUZZER_COMMAND_PIN_5);
    ck_assert(!foreign_option_apply(&invocation, "FeedDist", "9mm"));
    ck_assert(!foreign_option_apply(&invocation, "TmxPaperCut", "Sometimes"));
}
END_TEST

START_TEST(transfer_is_compact_on_serial_lines_only)
{
    static const struct {
        const char *uri;
        bool compact;
    } cases[] = {
        {"escpos:/dev/ttyUSB0?baud=9600", true},
        {"serial:/dev/ttyS0", true},
        {"escpos:/dev/rfcomm0", true},
        {"escpos:/dev/usb/lp0", false},
        {"escpos:/usb/0416:5011", false},
        {"escpos://localhost", false},
        {NULL, false},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct invocation invocation = invocation_for("generic-80");

        options_read(&invocation, cases[i].uri, OPTIONS_QUIET);
        ck_assert(invocation.settings.compact == cases[i].compact);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reads_numbers_with_or_without_their_unit);
    tcase_add_test(tests, refuses_what_is_malformed_out_of_range_or_beyond_the_model);
    tcase_add_test(tests, takes_other_drivers_options);
    tcase_add_test(tests, transfer_is_compact_on_serial_lines_only);
}
