#include "barcode/barcode.h"

#include <string.h>

#include "unit/unit.h"

static struct barcode_symbol draw(struct barcode barcode)
{
    struct barcode_symbol symbol;
    struct error error;

    ck_assert_msg(barcode_draw(&barcode, &symbol, &error) == 0, "%s", error.message);
    return symbol;
}

#define DATA(text) .data = (const uint8_t *)(text), .size = sizeof(text) - 1

static const struct {
    struct barcode barcode;
    unsigned width, height;
    const char *text;
} symbols[] = {
    {{SYMBOLOGY_EAN13, DATA("590123412345")}, 95, 50, "5901234123457"},
    {{SYMBOLOGY_EAN8, DATA("96385074"), .module = 2, .height = 7}, 134, 7, "96385074"},
    {{SYMBOLOGY_UPC_E, DATA("123457")}, 51, 50, "01234572"},
    {{SYMBOLOGY_ITF, DATA("12"), .module = 2, .wide = 5}, 49, 100, "12"},
    {{SYMBOLOGY_GS1_128, DATA("(10)12")}, 68, 50, "(10)12"},
    {{SYMBOLOGY_QR, DATA("a\0b"), .module = 2}, 42, 42, ""},
    {{SYMBOLOGY_QR, DATA("twelve bytes"), .level = 4}, 25, 25, ""},
    {{SYMBOLOGY_QR, DATA("a"), .version = 5}, 37, 37, ""},
    {{SYMBOLOGY_PDF417, DATA("A"), .level = 1, .columns = 1, .rows = 6}, 86, 18, ""},
    {{SYMBOLOGY_DATA_MATRIX, DATA("a")}, 10, 10, ""},
    {{SYMBOLOGY_DATA_MATRIX, DATA("a"), .columns = 36, .rows = 12}, 36, 12, ""},
};

START_TEST(symbols_have_the_size_that_is_asked_for)
{
    for (size_t row = 0; row < ARRAY_SIZE(symbols); row++) {
        struct barcode_symbol symbol = draw(symbols[row].barcode);

        ck_assert_uint_eq(symbol.bitmap.width, symbols[row].width);
        ck_assert_uint_eq(symbol.bitmap.height, symbols[row].height);
        ck_assert_str_eq(symbol.text, symbols[row].text);
        bitmap_release(&symbol.bitmap);
    }
}

static const struct {
    struct barcode barcode;
    const char *reason;
} refusals[] = {
    {{SYMBOLOGY_QR, DATA("")}, "no data"},
    {{SYMBOLOGY_EAN13, DATA("1234567")}, "12 to 13 digits"},
    {{SYMBOLOGY_EAN8, DATA("96385070")}, "check digit"},
    {{SYMBOLOGY_UPC_A, DATA("0360002914x")}, "cannot hold"},
    {{SYMBOLOGY_CODE128_VALUES, DATA("\x68\x6A")}, "no symbol value 106"},
    {{SYMBOLOGY_PDF417, DATA("more than three rows"), .columns = 1, .rows = 3}, "cannot hold"},
};

START_TEST(data_that_does_not_fit_is_refused_with_the_reason)
{
    for (size_t row = 0; row < ARRAY_SIZE(refusals); row++) {
        struct barcode_symbol symbol;
        struct error error;

        ck_assert_int_eq(barcode_draw(&refusals[row].barcode, &symbol, &error), -1);
        ck_assert_msg(strstr(error.message, refusals[row].reason), "%s", error.message);
    }
}

/* Between them, the data and the check values take every pattern of our table but two starts. */
START_TEST(symbol_values_give_the_bars_that_libzint_gives)
{
    for (uint8_t pair = 0; pair < 100; pair++) {
        const uint8_t values[] = {105, pair, 51};
        const uint8_t digits[] = {'0' + pair / 10, '0' + pair % 10, '5', '1'};
        struct barcode_symbol ours =
            draw((struct barcode){SYMBOLOGY_CODE128_VALUES, values, .size = 3});
        struct barcode_symbol theirs = draw((struct barcode){SYMBOLOGY_CODE128, digits, .size = 4});

        ck_assert_uint_eq(ours.bitmap.width, theirs.bitmap.width);
        ck_assert_mem_eq(ours.bitmap.bits, theirs.bitmap.bits, ours.bitmap.stride);
        bitmap_release(&ours.bitmap);
        bitmap_release(&theirs.bitmap);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, symbols_have_the_size_that_is_asked_for);
    tcase_add_test(tests, data_that_does_not_fit_is_refused_with_the_reason);
    tcase_add_test(tests, symbol_values_give_the_bars_that_libzint_gives);
}
