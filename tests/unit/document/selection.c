#include "document/selection.h"

#include "unit/unit.h"

/* The selected pages of nine, as the digits of a number. */
static unsigned digits_of(struct selection selection)
{
    unsigned digits = 0;

    for (unsigned page = 0; (page = selection_next(&selection, 9, page));)
        digits = 10 * digits + page;
    return digits;
}

START_TEST(ranges_sets_and_order_combine)
{
    ck_assert_uint_eq(digits_of((struct selection){0}), 123456789);
    ck_assert_uint_eq(digits_of((struct selection){.ranges = "-2,5,8-"}), 12589);
    ck_assert_uint_eq(digits_of((struct selection){.ranges = "7-99999999999999999999,7"}), 789);
    ck_assert_uint_eq(digits_of((struct selection){"3-8", PAGE_SET_EVEN, true}), 864);
    ck_assert_uint_eq(digits_of((struct selection){"2", PAGE_SET_ODD, false}), 0);
}
END_TEST

START_TEST(malformed_ranges_are_told_apart)
{
    const char *const malformed[] = {"", "-", ",", "1,,2", "3-2", "1-2-3", "1 2", "+1", "one"};

    for (size_t i = 0; i < ARRAY_SIZE(malformed); i++)
        ck_assert_msg(!selection_ranges_are_valid(malformed[i]), "%s", malformed[i]);
    ck_assert(selection_ranges_are_valid("-2,5,8-"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ranges_sets_and_order_combine);
    tcase_add_test(tests, malformed_ranges_are_told_apart);
}
