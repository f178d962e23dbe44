#include "unit/device/rig.h"

#define ASK_ALL "\x10\x04\x01\x10\x04\x02\x10\x04\x03\x10\x04\x04"

/* From the manuals' tables of DLE EOT 1 to 4. */
static const struct {
    const char *model;
    enum fault fault;
    char replies[5];
} real_time_cases[] = {
    {"srp-275", FAULT_PAPER_LOW, "\x16\x12\x12\x1e"},
    {"srp-275", FAULT_PAPER_OUT, "\x1e\x32\x12\x72"},
    {"srp-275", FAULT_COVER_OPEN, "\x1e\x16\x12\x12"},
    {"srp-275", FAULT_CUTTER_JAM, "\x1e\x52\x1a\x12"},
    {"srp-275", FAULT_OVERHEAT, "\x1e\x52\x52\x12"},
    {"srp-275", FAULT_DRAWER_OPEN, "\x12\x12\x12\x12"},
    {"sp-t58", FAULT_PAPER_LOW, "\x12\x12\x12\x12"},
    {"sp-t58", FAULT_COVER_OPEN, "\x1a\x12\x12\x12"},
    {"sp-t58", FAULT_PAPER_OUT, "\x1a\x32\x12\x72"},
    {"dp-eh48f", FAULT_PAPER_OUT, "\x1a\x32\x12\x72"},
    {"dp-q808b", FAULT_PAPER_LOW, "\xfe\x23\x12"},
    {"srp-275", FAULT_MUTE, ""},
};

START_TEST(real_time_status_shows_the_fault)
{
    struct rig rig;

    rig_start_instant(&rig, real_time_cases[_i].model);
    device_switch(rig.device, real_time_cases[_i].fault, true);
    SEND(&rig, ASK_ALL);
    rig_expect(&rig, real_time_cases[_i].replies, strlen(real_time_cases[_i].replies), __LINE__);
    device_free(rig.device);
}
END_TEST

START_TEST(real_time_commands_act_inside_a_picture)
{
    struct rig rig;

    rig_start_instant(&rig, "generic-80");
    rig_send_header(&rig, 2);
    SEND(&rig, "\x10\x10\x04");
    SEND(&rig, "\x01\x10\x14\x01\x00\x01");
    EXPECT(&rig, "\x16");
    ck_assert_uint_eq(rig.counts[DEVICE_DRAWER], 1);
    ck_assert(device_is_inside_command(rig.device));
    device_free(rig.device);
}
END_TEST

START_TEST(a_real_time_pulse_fires_once_unless_it_is_switched_off)
{
    struct rig rig;

    rig_start_instant(&rig, "generic-80");
    SEND(&rig, "\x10\x14\x01\x01\x01");
    SEND(&rig, "\x1d(D\x03\x00\x14\x01\x00\x10\x14\x01\x00\x01");
    ck_assert_uint_eq(device_counts(rig.device)->pulses, 1);
    ck_assert_int_eq(rig.latest[DEVICE_DRAWER].value, 2);
    device_free(rig.device);
}
END_TEST

START_TEST(confirmations_wait_for_the_paper)
{
    struct rig rig;

    rig_start(&rig, unit_model("tm-t20"), (struct device_config){.paper_speed = 100});
    rig_send_band(&rig, 80);
    SEND(&rig, "\x1dr\x01\x1d(H\x06\x00"
               "00abcd\x10\x04\x01");
    rig_pass(&rig, 99 * MS);
    EXPECT(&rig, "\x16");
    rig_pass(&rig, 2 * MS);
    EXPECT(&rig, "\x00\x37\x22"
                 "abcd\x00");
    device_free(rig.device);
}
END_TEST

START_TEST(a_lesser_dialect_leaves_queries_unanswered)
{
    static const enum status_dialect dialects[] = {STATUS_NONE, STATUS_REALTIME, STATUS_IN_TURN};
    struct model model = *unit_model("generic-80");
    struct rig rig;

    model.status = dialects[_i];
    rig_start(&rig, &model, (struct device_config){0});
    SEND(&rig, "\x10\x04\x01\x1dr\x02\x1d(H\x06\x00"
               "00abcd");
    rig_expect(&rig, "\x16\x01", _i, __LINE__);
    device_free(rig.device);
}
END_TEST

START_TEST(automatic_status_reports_the_chosen_changes_until_initialised)
{
    struct rig rig;

    rig_start_instant(&rig, "srp-275");
    SEND(&rig, "\x1d\x61\x08");
    EXPECT(&rig, "\x14\x00\x00\x0f");
    device_switch(rig.device, FAULT_DRAWER_OPEN, true);
    EXPECT(&rig, "");
    device_switch(rig.device, FAULT_PAPER_LOW, true);
    EXPECT(&rig, "\x10\x00\x03\x0f");
    SEND(&rig, "\x1bv\x1bu\x00\x1b@");
    device_switch(rig.device, FAULT_PAPER_OUT, true);
    EXPECT(&rig, "\x03\x00");
    device_free(rig.device);
}
END_TEST

START_TEST(busy_bits_tell_of_printing_and_of_giving_up)
{
    struct rig rig;

    rig_start(&rig, unit_model("dp-eh48f"), (struct device_config){.paper_speed = 50});
    rig_send_band(&rig, 80);
    SEND(&rig, "\x1dr\x01\x10\x04\x01");
    EXPECT(&rig, "\x52");
    rig_pass(&rig, 99 * MS);
    device_switch(rig.device, FAULT_PAPER_OUT, true);
    rig_pass(&rig, 1000 * MS);
    device_switch(rig.device, FAULT_PAPER_OUT, false);
    SEND(&rig, "\x10\x04\x01\x1b@\x10\x04\x01");
    EXPECT(&rig, "\x92\x12");
    ck_assert_uint_eq(rig_inked_rows(&rig), 40);
    device_free(rig.device);
}
END_TEST

START_TEST(frames_say_done_after_a_silence)
{
    struct rig rig;

    rig_start_instant(&rig, "dp-q808b");
    SEND(&rig, "\x1f-M\x01\x02");
    EXPECT(&rig, "\x1f-M\x01\x02");
    rig_send_band(&rig, 8);
    rig_pass(&rig, 199 * MS);
    ck_assert_int_eq(paper_head(printer_paper(device_printer(rig.device))), 8);
    rig_pass(&rig, 300 * MS);
    ck_assert_int_gt(paper_head(printer_paper(device_printer(rig.device))), 8);
    EXPECT(&rig, "");
    rig_pass(&rig, 5000 * MS);
    EXPECT(&rig, "\xfc\x4f\x4b");
    device_free(rig.device);
}
END_TEST

START_TEST(frames_tell_of_missing_paper_unasked)
{
    struct rig rig;

    rig_start_instant(&rig, "dp-q808b");
    SEND(&rig, "\x1f-M\x01\x02");
    EXPECT(&rig, "\x1f-M\x01\x02");
    device_switch(rig.device, _i ? FAULT_COVER_OPEN : FAULT_PAPER_OUT, true);
    rig_send_band(&rig, 8);
    rig_send_band(&rig, 8);
    rig_pass(&rig, 1500 * MS);
    device_switch(rig.device, _i ? FAULT_COVER_OPEN : FAULT_PAPER_OUT, false);
    rig_pass(&rig, 5000 * MS);
    EXPECT(&rig, "\xef\x23\x1a\xfc\x6e\x6f\xef\x23\x1a\xfe\x23\x12");
    ck_assert_uint_eq(rig_inked_rows(&rig), 0);
    device_free(rig.device);
}
END_TEST

START_TEST(star_counts_etb_and_shows_its_bit_once)
{
    struct rig rig;

    rig_start_instant(&rig, "srp-275-star");
    for (int i = 0; i < 8; i++)
        SEND(&rig, "\x17");
    SEND(&rig, "\x1b\x1e\x61\x01\x17\x1b\x06\x01");
    EXPECT(&rig, "\x23\x06\x02\0\0\0\0\x22\0\x23\x06\0\0\0\0\0\x22\0");
    SEND(&rig, "\x1b\x1e\x45\x00");
    device_switch(rig.device, FAULT_PAPER_OUT, true);
    EXPECT(&rig, "\x23\x06\x08\0\0\x08\0\0\0");
    device_free(rig.device);
}
END_TEST

START_TEST(star_finds_real_time_bytes_only_between_commands)
{
    struct rig rig;

    rig_start_instant(&rig, "srp-275-star");
    device_switch(rig.device, FAULT_PAPER_OUT, true);
    SEND(&rig, "\x05\x1bK\x03\x00\x05\x04\x1c\x04\x05");
    EXPECT(&rig, "\x28\x18\x08");
    ck_assert_uint_eq(rig.counts[DEVICE_DRAWER], 0);
    SEND(&rig, "\x1c");
    device_switch(rig.device, FAULT_PAPER_OUT, false);
    ck_assert_uint_eq(rig.counts[DEVICE_DRAWER], 1);
    device_free(rig.device);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, real_time_status_shows_the_fault, 0, ARRAY_SIZE(real_time_cases));
    tcase_add_test(tests, real_time_commands_act_inside_a_picture);
    tcase_add_test(tests, a_real_time_pulse_fires_once_unless_it_is_switched_off);
    tcase_add_test(tests, confirmations_wait_for_the_paper);
    tcase_add_loop_test(tests, a_lesser_dialect_leaves_queries_unanswered, 0, 3);
    tcase_add_test(tests, automatic_status_reports_the_chosen_changes_until_initialised);
    tcase_add_test(tests, busy_bits_tell_of_printing_and_of_giving_up);
    tcase_add_test(tests, frames_say_done_after_a_silence);
    tcase_add_loop_test(tests, frames_tell_of_missing_paper_unasked, 0, 2);
    tcase_add_test(tests, star_counts_etb_and_shows_its_bit_once);
    tcase_add_test(tests, star_finds_real_time_bytes_only_between_commands);
}
