#include "text/decode.h"

#include "text/sniff.h"
#include "unit/unit.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static void check_decoded(const uint8_t *bytes, size_t length, const char *encoding,
                          const char *expected, bool legacy, size_t illegal)
{
    struct decoded text;
    struct error error;

    ck_assert_int_eq(decode_text(&text, bytes, length, encoding, &error), 0);
    ck_assert_str_eq(text.utf8->str, expected);
    ck_assert(text.legacy == legacy && text.illegal == illegal);
    g_string_free(text.utf8, TRUE);
}

START_TEST(unicode_wins_over_the_legacy_encoding)
{
    check_decoded(BYTES("é"), "CP1251", "é", false, 0);
    check_decoded(BYTES("\0a\0\xe9\0\n"), "CP1251", "aé\n", false, 0);
    check_decoded(BYTES("\xe9"), "CP1251", "й", true, 0);
}
END_TEST

START_TEST(a_last_letter_that_could_take_an_accent_is_kept)
{
    check_decoded(BYTES("\xe9 pho"), "CP1258", "é pho", true, 0);
}
END_TEST

START_TEST(illegal_bytes_become_squares)
{
    check_decoded(BYTES("x\x81y"), "CP1252", "x□y", true, 1);
    check_decoded(BYTES("\xff\xfex\0\0\xd8y\0z"), "CP1252", "\ufeffx□y□", false, 3);
    check_decoded(BYTES("\ufeffé\xff"), "CP1252", "\ufeffé□", false, 1);
}
END_TEST

START_TEST(only_the_start_of_a_file_makes_it_a_raw_job)
{
    ck_assert_int_eq(sniff_content(BYTES("  \n\033@text")), CONTENT_COMMANDS);
    ck_assert_int_eq(sniff_content(BYTES("\033t\0text")), CONTENT_COMMANDS);
    ck_assert_int_eq(sniff_content(BYTES("\035V\0")), CONTENT_COMMANDS);
    ck_assert_int_eq(sniff_content(BYTES("\a")), CONTENT_COMMANDS);
    ck_assert_int_eq(sniff_content(BYTES("Name: \033@\035V\0")), CONTENT_TEXT);
    ck_assert_int_eq(sniff_content(BYTES("\aOrder 7\n")), CONTENT_TEXT);
    ck_assert_int_eq(sniff_content(BYTES("\033[1mOrder\a")), CONTENT_TEXT);
    ck_assert_int_eq(sniff_content(BYTES("\x1b\x04\x38\x04 \0\x37\0\n\0")), CONTENT_TEXT);
    ck_assert_int_eq(sniff_content((const uint8_t[64]){'P', 'K'}, 64), CONTENT_UNKNOWN);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, unicode_wins_over_the_legacy_encoding);
    tcase_add_test(tests, a_last_letter_that_could_take_an_accent_is_kept);
    tcase_add_test(tests, illegal_bytes_become_squares);
    tcase_add_test(tests, only_the_start_of_a_file_makes_it_a_raw_job);
}
