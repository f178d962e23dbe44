#include "sim/usb/spec.h"

#include "unit/link/fixture.h"

START_TEST(the_id_takes_the_rest)
{
    struct usb_spec spec;
    struct error error;

    ck_assert_int_eq(usb_spec_parse(&spec, "416:5011,one-way,serial=A,id=CMD:a,chatty",
                                    unit_model("sp-t58"), &error),
                     0);
    ck_assert(spec.vendor == 0x0416 && spec.product == 0x5011 && spec.one_way && !spec.chatty);
    ck_assert_str_eq(spec.serial, "A");
    ck_assert_str_eq(spec.id, "CMD:a,chatty");
}
END_TEST

static const struct {
    const char *text, *words;
} mistakes[] = {
    {"", "VENDOR:PRODUCT"},
    {"1:2?serial=A", "VENDOR:PRODUCT"},
    {"1:2,oneway", "'oneway'"},
    {"1:2,", "''"},
    {"1:2,serial=0123456789012345678901234567890123456789012345678901234567890123", "overlong"},
};

START_TEST(names_the_mistake)
{
    struct usb_spec spec;
    struct error error;

    ck_assert_int_eq(usb_spec_parse(&spec, mistakes[_i].text, unit_model("sp-t58"), &error), -1);
    assert_says(error, mistakes[_i].words);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_id_takes_the_rest);
    tcase_add_loop_test(tests, names_the_mistake, 0, ARRAY_SIZE(mistakes));
}
