/* Jobs that other programs made, and queues without a model. */
#include <string.h>

#include "unit/delivery/rig.h"

#define PUT(text) sink_put(&rig.bytes, (text), sizeof(text) - 1)
#define PULSE "\033p\000\062\062"
#define CUT "\n\n\n\n\n\035V\001"
#define UNKNOWN "\033\177"

static void start_raw(const char *model)
{
    rig_start(model);
    rig.job.raw = true;
}

static void put_lines(unsigned count)
{
    while (count--)
        PUT("A line of some length, to fill the buffer\n");
}

static bool was_written(const void *bytes, size_t length)
{
    return memmem(rig.written.bytes, rig.written.length, bytes, length);
}

START_TEST(the_probe_finds_the_dialect_and_prints_nothing)
{
    start_raw(rig_models[_i]);
    rig.job.model = NULL;
    rig_put_receipt(RIG_ROWS);
    rig_fault(FAULT_PAPER_OUT, 0, SECONDS(5));

    /* Its confirmation is GS I, which nothing tells us to try. */
    bool confirms = rig.model->status != STATUS_REALTIME;
    ck_assert_int_eq(rig_deliver(), confirms ? DELIVERY_CONFIRMED : DELIVERY_SENT);
    ck_assert(rig.reasons_seen & REASON_BIT(REASON_MEDIA_EMPTY));
    rig_settle();
    ck_assert_uint_eq(rig.receipt_count, 1);
    ck_assert_uint_eq(rig.receipts[0], RIG_ROWS);
    ck_assert_uint_eq(rig_record()->text_length, 0);
}
END_TEST

START_TEST(what_cannot_be_framed_goes_untouched)
{
    uint64_t random = _i;

    start_raw("generic-80");
    PUT(UNKNOWN);
    for (unsigned i = 0; i < 20000; i++)
        SINK_PUT(&rig.bytes, i < 256 ? i : unit_random(&random));
    rig.pause_at = 9000 + _i;
    rig.resume_at = SECONDS(5);

    enum delivery_result result = rig_deliver();
    ck_assert(result == DELIVERY_CONFIRMED || result == DELIVERY_SENT);
    ck_assert(was_written(rig.bytes.bytes, rig.bytes.length));
}
END_TEST

START_TEST(no_query_falls_inside_a_line)
{
    static const char line[] = "\xb4\xf2\xd3\xa1\033!\010bold\n";

    start_raw("dp-eh48f");
    PUT(line);
    rig.pause_at = 1 + _i;
    rig.resume_at = SECONDS(5);
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert(was_written(line, sizeof(line) - 1));
}
END_TEST

START_TEST(the_jobs_own_query_is_relayed_and_confirms_nothing)
{
    start_raw("generic-80");
    PUT("\033@\020\004\001\035r\001");
    put_lines(20);
    PUT(CUT);
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert(device_is_idle(rig.link.device));
    ck_assert_uint_eq(rig.relayed.length, 2);
    ck_assert_uint_eq(rig.reasons_seen, REASON_BIT(REASON_CONNECTING));
}
END_TEST

START_TEST(a_job_that_turns_reports_off_still_has_paper_out_shown)
{
    start_raw("generic-80");
    PUT("\033@\035a\000");
    rig_put_receipt(RIG_ROWS);
    rig_fault(FAULT_PAPER_OUT, 1000, SECONDS(5));
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert(rig.reasons_seen & REASON_BIT(REASON_MEDIA_EMPTY));
}
END_TEST

START_TEST(a_raw_receipt_is_repeated_from_its_top_without_its_pulse)
{
    start_raw("generic-80");
    PUT("\033@top\n");
    if (_i)
        PUT(UNKNOWN);
    PUT(PULSE "\033@");
    put_lines(400);
    PUT(CUT);
    rig_fault(FAULT_POWER_OFF, 12000, SECONDS(1));
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert_uint_eq(rig_counts()->pulses, 1);

    const struct record *record = rig_record();
    ck_assert_ptr_nonnull(memmem(record->text + 1, record->text_length - 1, "top\n", 4));
}
END_TEST

START_TEST(only_the_first_copy_has_its_pulses)
{
    start_raw("generic-80");
    for (unsigned copy = 0; copy < 3; copy++) {
        if (_i)
            PUT(UNKNOWN);
        PUT("\033@copy" CUT PULSE PULSE);
    }
    rig.job.copy_length = rig.bytes.length / 3;
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert_uint_eq(rig_counts()->pulses, 2);
    ck_assert_uint_eq(rig_record()->cut_count, 3);
}
END_TEST

START_TEST(a_job_that_ends_inside_a_command_is_filled_up)
{
    start_raw("generic-80");
    rig_put_receipt(RIG_ROWS);
    rig.bytes.length = 1000;
    ck_assert_int_eq(rig_deliver(), DELIVERY_CONFIRMED);
    ck_assert(was_written(rig.bytes.bytes + 2, rig.bytes.length - 2));
    ck_assert(!device_is_inside_command(rig.link.device));
    ck_assert_uint_eq(rig.warnings, 1);
}
END_TEST

START_TEST(a_job_that_leaves_the_printer_deselected_still_ends)
{
    start_raw("generic-80");
    PUT("\033@text\n\033=\002");
    ck_assert_int_eq(rig_deliver(), DELIVERY_SENT);
    ck_assert_int_lt(rig.link.now, SECONDS(1));
}
END_TEST

START_TEST(a_restart_after_storing_a_logo_does_not_store_it_again)
{
    start_raw("generic-80");
    PUT("\034q\001\001\000\001\000"
        "ABCDEFGH");
    rig_fault(FAULT_POWER_OFF, 40, SECONDS(1));
    ck_assert_int_eq(rig_deliver(), DELIVERY_SENT);
    ck_assert_uint_eq(rig.opens, 1);
    ck_assert(was_written(rig.bytes.bytes, rig.bytes.length));
}
END_TEST

START_TEST(cancelling_opaque_data_leaves_the_printer_between_commands)
{
    start_raw("generic-80");
    rig.job.model = _i ? NULL : rig.model;
    PUT(UNKNOWN);
    rig_put_receipt(10 * RIG_ROWS);
    rig.cancel_at = SECONDS(2);
    ck_assert_int_eq(rig_deliver(), DELIVERY_CANCELLED);
    rig_settle();
    ck_assert(!device_is_inside_command(rig.link.device));
    ck_assert_uint_eq(rig_record()->cut_count, !_i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, rig_stop);
    tcase_add_loop_test(tests, the_probe_finds_the_dialect_and_prints_nothing, 0,
                        ARRAY_SIZE(rig_models));
    tcase_add_loop_test(tests, what_cannot_be_framed_goes_untouched, 0, 8);
    tcase_add_loop_test(tests, no_query_falls_inside_a_line, 0, 11);
    tcase_add_test(tests, the_jobs_own_query_is_relayed_and_confirms_nothing);
    tcase_add_test(tests, a_job_that_turns_reports_off_still_has_paper_out_shown);
    tcase_add_loop_test(tests, a_raw_receipt_is_repeated_from_its_top_without_its_pulse, 0, 2);
    tcase_add_loop_test(tests, only_the_first_copy_has_its_pulses, 0, 2);
    tcase_add_test(tests, a_job_that_ends_inside_a_command_is_filled_up);
    tcase_add_test(tests, a_job_that_leaves_the_printer_deselected_still_ends);
    tcase_add_test(tests, a_restart_after_storing_a_logo_does_not_store_it_again);
    tcase_add_loop_test(tests, cancelling_opaque_data_leaves_the_printer_between_commands, 0, 2);
}
