#include "text/typescript.h"

#include "unit/unit.h"

/* Each line ends with "|" and each page with "#". */
static void check_set_as(const char *text, unsigned columns, unsigned lines_per_page,
                         const char *expected)
{
    g_autoptr(GString) utf8 = g_string_new(text);
    g_autoptr(GString) result = g_string_new(NULL);
    struct typescript script;
    struct error error;

    ck_assert_int_eq(typescript_init(&script, utf8, columns, lines_per_page, &error), 0);
    for (unsigned number = 1; number <= script.page_ends->len; number++) {
        struct text_page page = typescript_page(&script, number);

        for (unsigned i = 0; i < page.count; i++)
            g_string_append_printf(result, "%s|", page.lines[i]);
        g_string_append_c(result, '#');
    }
    typescript_release(&script);
    ck_assert_str_eq(result->str, expected);
}

START_TEST(lines_wrap_between_words_where_they_can)
{
    check_set_as("one two three", 8, 0, "one two|three|#");
    check_set_as("12345678 next", 8, 0, "12345678|next|#");
    check_set_as("a 1234567890", 8, 0, "a|12345678|90|#");
    check_set_as("   1234567890", 8, 0, "   12345|67890|#");
    check_set_as("12345678     \nx", 8, 0, "12345678|x|#");
    check_set_as("            x", 8, 0, "x|#");
}
END_TEST

START_TEST(wide_characters_take_two_columns_and_marks_none)
{
    check_set_as("a 宫保鸡丁", 7, 0, "a 宫保|鸡丁|#");
    check_set_as("ที่ที่ที่", 2, 0, "ที่ที่|ที่|#");
    check_set_as("aकि", 2, 0, "a|कि|#");
}
END_TEST

START_TEST(a_letter_with_more_marks_than_columns_is_split)
{
    check_set_as("किििि", 2, 0, "कि|िि|ि|#");
}
END_TEST

START_TEST(accents_are_composed)
{
    check_set_as("e\u0301e\u0301e", 2, 0, "éé|e|#");
    check_set_as("\u1112\u1161\u11ab", 2, 0, "한|#");
}
END_TEST

START_TEST(tabs_stop_every_eight_columns)
{
    check_set_as("a\tb\n\t宫\tc", 32, 0, "a       b|        宫      c|#");
}
END_TEST

START_TEST(every_kind_of_line_end_ends_one_line)
{
    check_set_as("a\r\nb\rc\nd\r\r\ne\u2028f\r\rg", 8, 0, "a|b|c|d|e|f||g|#");
}
END_TEST

START_TEST(controls_and_terminal_colours_are_left_out)
{
    check_set_as("\033[1;31ma\033[0m\x7f\xc2\x9b\033[x\u00ad\ufeff", 8, 0, "a[x|#");
}
END_TEST

START_TEST(pages_end_at_a_form_feed_or_when_full)
{
    check_set_as("a\n\fb\f\n", 8, 0, "a|#b|#");
    check_set_as("a\f\fb", 8, 0, "a|##b|#");
    check_set_as("a\nb\nc\nd\n\fe\nf\n\n", 8, 2, "a|b|#c|d|#e|f|#");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, lines_wrap_between_words_where_they_can);
    tcase_add_test(tests, wide_characters_take_two_columns_and_marks_none);
    tcase_add_test(tests, a_letter_with_more_marks_than_columns_is_split);
    tcase_add_test(tests, accents_are_composed);
    tcase_add_test(tests, tabs_stop_every_eight_columns);
    tcase_add_test(tests, every_kind_of_line_end_ends_one_line);
    tcase_add_test(tests, controls_and_terminal_colours_are_left_out);
    tcase_add_test(tests, pages_end_at_a_form_feed_or_when_full);
}
