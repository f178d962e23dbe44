/* The sizes and spellings of codes, and label pages. The system tests scan them. */
#include "unit/sim/bench.h"

#define THIN "1D 77 01 1D 68 0A "
#define QR(body) "1D 28 6B 03 00 31 " body " "
#define PDF417(body) "1D 28 6B 03 00 30 " body " "
#define QR_DATA "1D 28 6B 05 00 31 50 30 'hi' "
#define CORNER "02 00 02 00 "

static const struct drawing drawings[] = {
    {"generic-80", "1D 6B 02 '590123412345' 00", "285x162+0+0", 0, 162},
    {"generic-80", THIN "1B 61 02 1D 6B 44 07 '9638507'", "67x10+509+0", 0, 10},
    {"generic-80", THIN "1D 77 02 1D 6B 45 01 'A'", "85x10+0+0", 0, 10},
    {"generic-80", THIN "1D 6B 49 06 '{B1234'", "79x10+0+0", 0, 10},
    {"generic-80", THIN "1D 6B 49 04 '{C' 0C 22", "57x10+0+0", 0, 10},
    {"generic-80", THIN "1D 6B 49 0B '{AA{Sb{B{{' 31", "101x10+0+0", 0, 10},
    {"generic-80", THIN "1D 6B 4A 04 '1234'", "68x10+0+0", 0, 10},
    {"dp-eh48f", THIN "1D 6B 49 04 '1234'", "57x10+0+0", 0, 10},
    {"dp-eh48f", THIN "1D 6B 49 04 'a' 01 C2 'B'", "90x10+0+0", 0, 10},
    {"generic-80", QR_DATA QR("51 30"), "63x63+0+0", 0, 63},
    {"generic-80", QR("43 02") "1B 61 01 " QR_DATA QR("51 30") QR("51 30"), "42x84+267+0", 0, 84},
    {"generic-80",
     PDF417("41 02") PDF417("42 05") PDF417("43 02")
         PDF417("44 04") "1D 28 6B 04 00 30 45 30 31 1D 28 6B 05 00 30 50 30 'hi' " PDF417("51 30"),
     "206x40+0+0", 0, 40},
    {"generic-80",
     "1D 28 6B 05 00 36 42 31 12 08 1D 28 6B 04 00 36 50 30 'h' 1D 28 6B 03 00 36 51 30",
     "54x24+0+0", 0, 24},
    {"dp-q808b", RECEIPT "1D 6B 61 02 01 02 00 'hi'", "75x75+0+0", 0, 75},
    {"sp-t58", "1D 5A 02 1B 5A 03 'M' 02 02 00 'hi'", "58x58+0+0", 0, 58},
    {"sp-t58", "1D 77 02 1D 6B 21 10 10 'hi' 00", "32x32+0+0", 0, 32},
    {"sp-t58", "1D 77 01 1D 6B 63 01 00 02 00 'HI'", "86x12+0+0", 0, 12},

    {"dp-q808b", LABEL "1A 21 00 05 00 06 00 " CORNER "FF 80" PRINT, "2x2+5+6", 3, 88},
    {"dp-q808b", LABEL "1A 21 01 00*4 " CORNER "01 32 C0 80" PRINT, "2x3+2+3", 6, 88},
    {"dp-q808b", LABEL "1A 21 01 00*4 " CORNER "02 11 80 00" PRINT, "1x1+1+0", 1, 88},
    {"dp-q808b", "1A 5B 01 08 00 04 00 10 00 20 00 01 1A 21 00 00*4 " CORNER "80 00" PRINT,
     "1x1+39+4", 1, 44},
    {"dp-q808b", LABEL "1A 21 00 00*4 " CORNER "80 00 1A 5D 00 1A 4F 01 03", "1x177+0+0", 3, 264},
    {"dp-q808b", LABEL "1A 5C 00 0B 00 02 00 01 00 0C 00" PRINT, "11x11+1+2", 11, 88},
    {"dp-q808b", LABEL "1A 5C 01 04 00 00 00 04 00 09 00 03 00 01" PRINT, "3x10+4+0", 30, 88},
    {"dp-q808b", LABEL "1A 26 00 01 00 01 00 0A 00 05 00" PRINT, "10x5+1+1", 26, 88},
    {"dp-q808b",
     LABEL "1A 26 01 00*4 09 00 09 00 09 00 01 1A 26 01 00*4 09 00 09 00 02 00 00" PRINT, "6x6+2+2",
     36, 88},
    {"dp-q808b", LABEL "1A 54 01 02 00 03 00 18 00 04 21 '  ' 00" PRINT, "24x48+2+3", 1152, 88},
    {"dp-q808b", LABEL "1A 54 01 00*4 18 00 12 00 '   ' 00" PRINT, "1x36+0+0", 36, 88},
    {"dp-q808b", LABEL "1A 54 01 50 00 00 00 18 00 04 11 '   ' 00" PRINT, "16x24+80+0", 0, 88},
    {"dp-q808b", LABEL "1A 30 00 03 00 02 00 0C 14 01 01 '1234' 00" PRINT, "20x57+3+2", 0, 88},
    {"dp-q808b", LABEL "1A 30 00 00*4 12 0A 01 00 '963850712' 00" PRINT, "94x10+0+0", 0, 88},
    {"dp-q808b", LABEL "1A 31 00 02 02 04 00 05 00 02 00 'hi' 00" PRINT, "50x50+4+5", 0, 88},
};

START_TEST(codes_and_labels_have_their_size_and_place)
{
    for (size_t row = 0; row < ARRAY_SIZE(drawings); row++)
        check_drawing(&drawings[row], INK_BLACK);
}

/* The second job is another way to ask for the paper of the first. */
static const struct saying spellings[] = {
    {"generic-80", "1D 6B 00 '03600029145' 00", "1D 6B 41 0C '036000291452'"},
    {"generic-80", "1D 6B 04 'A1' 00", "1D 6B 04 '*A1*' 00"},
    {"generic-80", "1D 6B 01 '123451' 00", "1D 6B 01 '01210000345' 00"},
    {"generic-80", "1D 6B 01 '123453' 00", "1D 6B 01 '01230000045' 00"},
    {"generic-80", "1D 6B 01 '123454' 00", "1D 6B 01 '01234000005' 00"},
    {"generic-80", "1D 6B 01 '123457' 00", "1D 6B 01 '01234500007' 00"},
    {"dp-eh48f", "1D 6B 03 '9638507' 00", "1D 6B 03 '96385070' 00"},
    {"dp-q808b", RECEIPT "1D 6B 49 06 'ab1234'", RECEIPT "1D 6B 49 08 '{Bab{C' 0C 22"},
    {"dp-q808b", LABEL "1A 30 00 00*4 08 0A 01 00 'a1234' 00" PRINT,
     LABEL "1A 30 00 00*4 0B 0A 01 00 '!104a!0991234' 00" PRINT},
    {"generic-80", THIN "1D 48 02 1D 66 01 1D 6B 49 04 '{Bab'",
     THIN "1D 6B 49 04 '{Bab' 1B 4A 04 1B 4D 01 1B 24 13 00 'ab' 0A"},
    {"dp-eh48f", THIN "1D 77 02 1D 48 01 1D 6B 01 '123457' 00",
     THIN "1D 77 02 1B 24 0F 00 '123457' 1B 4A 1C 1D 6B 01 '123457' 00"},
};

START_TEST(other_spellings_print_alike)
{
    for (size_t row = 0; row < ARRAY_SIZE(spellings); row++)
        check_same_paper(spellings[row].model, spellings[row].job, spellings[row].text);
}

static const struct saying errors[] = {
    {"generic-80", "1D 6B 02 '5901234123450' 00", "check digit"},
    {"generic-80", "1D 6B 02 '59012' 00", "12 to 13 digits, not 5"},
    {"generic-80", "1D 6B 01 '01234567891' 00", "too few zeros"},
    {"generic-80", "1D 6B 01 '1234567' 00", "must start with 0"},
    {"generic-80", "1D 6B 04 'small' 00", "CODE39 has only"},
    {"generic-80", "1D 6B 05 '123' 00", "even number"},
    {"generic-80", "1D 6B 49 02 'ab'", "must start with {A"},
    {"generic-80", "1D 6B 49 03 '{Aa'", "code set A has no character 61"},
    {"generic-80", "1D 6B 49 04 '{C{2'", "code set C has no FNC2"},
    {"generic-80", "1D 6B 49 03 '{B{'", "no valid choice"},
    {"generic-58", "1D 6B 49 0C '{B' 61*10", "435 dots wide and has room for 384"},
    {"dp-eh48f", "1D 6B 4B 01 '1'", "m is 75"},
    {"dp-eh48f", "1D 28 6B 04 00 31 41 32 00", "fn is 65"},
    {"generic-80", QR("51 30"), "no data"},
    {"generic-80", QR("43 11"), "n is 17"},
    {"generic-80", PDF417("47 00"), "no function 71"},
    {"dp-q808b", RECEIPT "1D 6B 61 12 01 01 00 'a'", "v is 18"},
    {"sp-t58", "1D 6B 20 01 04 61*30 00", "cannot hold this data"},
    {"sp-t58", "1D 6B 21 0B 0B 'a' 00", "no size of 11 rows"},

    {"dp-q808b", RECEIPT LABEL, "receipt mode"},
    {"dp-q808b", RECEIPT "1F 63", "receipt mode"},
    {"dp-q808b", "1A 4F 00", "no label has been begun"},
    {"dp-q808b", LABEL, "a label that has not been printed"},
    {"dp-q808b", LABEL LABEL PRINT, "the label before this one"},
    {"dp-q808b", LABEL PRINT "1A 26 00 00*8", "has been ended"},
    {"dp-q808b", "1A 5B 01 01 00 00 00 40 02 10 00 00", "x plus the width is 577"},
    {"dp-q808b", "1A 5B 01 00*4 40 02 B1 04 00", "the height is 1201"},
    {"dp-q808b", "1A 5B 01 00*4 08 00 41 02 01 1A 26 00 00*8" PRINT, "wider than the head"},
    {"dp-q808b", LABEL "1A 26 00 00*4 60 00 00 00", "x is 96"},
    {"dp-q808b", LABEL "1A 21 00 00 00 3F 00 " CORNER "80 80", "leave the label"},
    {"dp-q808b", LABEL "1A 54 01 00*4 18 00 00 77 'a' 00", "the size is 7"},
    {"dp-q808b", LABEL "1A 30 00 00*4 1E 0A 01 00 '1' 00", "the type is 30"},
    {"dp-q808b", LABEL "1A 30 00 00*4 0B 0A 01 00 '!1051' 00", "pairs of digits"},
    {"dp-q808b", LABEL "1A 31 00 01 04 00*4 01 00 61*30 00", "cannot hold this data"},
};

START_TEST(bad_codes_and_labels_are_errors)
{
    for (size_t row = 0; row < ARRAY_SIZE(errors); row++)
        check_error(&errors[row]);
}

START_TEST(every_label_barcode_type_is_drawn)
{
    for (size_t row = 0; row < 30; row++) {
        static const char *const data[] = {"03600029145",
                                           "123457",
                                           "590123412345",
                                           "9638507",
                                           "A1",
                                           "12",
                                           "A1B",
                                           "a",
                                           "ab",
                                           "1-2",
                                           "12",
                                           "ab",
                                           "1234",
                                           "123",
                                           "a",
                                           "a",
                                           "59012341234512",
                                           "59012341234512345",
                                           "963850712",
                                           "963850712345",
                                           "12345",
                                           "0360002914512",
                                           "0360002914512345",
                                           "12345712",
                                           "12345712345",
                                           "12",
                                           "12",
                                           "1A",
                                           "1234567890123",
                                           "1234567890123"};
        char job[128], box[64];

        snprintf(job, sizeof(job),
                 "1A 5B 01 00*4 40 02 40 00 00 1A 30 00 00*4 %02X 14 02 00 '%s' 00" PRINT,
                 (unsigned)row, data[row]);

        struct printer *printer = run_valid_job("dp-q808b", job);
        measure_ink(printer_paper(printer), INK_BLACK, box);
        ck_assert_msg(strstr(box, "x20+0+0"), "%s", box);
        printer_free(printer);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, codes_and_labels_have_their_size_and_place);
    tcase_add_test(tests, other_spellings_print_alike);
    tcase_add_test(tests, bad_codes_and_labels_are_errors);
    tcase_add_test(tests, every_label_barcode_type_is_drawn);
}
