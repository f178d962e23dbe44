#include "status/query.h"

#include "support/virtual_link.h"
#include "unit/unit.h"

enum {
    AMPLE_MS = 60000,
    BRIEF_MS = 20,
};

static struct virtual_link virtual;
static struct query query;
static struct printer_state state;
static struct reply reply;
static struct error error;

static void start(const char *name, bool model_known)
{
    const struct model *model = unit_model(name);

    ck_assert_int_eq(virtual_link_init(&virtual, model, &(struct device_config){0}), 0);
    ck_assert_int_eq(link_open(&virtual.link, 0, &error), LINK_OK);
    virtual.jitter = 1;
    query_init(&query, &virtual.link, model_known ? model : NULL);
}

static void stop(void)
{
    virtual_link_release(&virtual);
}

START_TEST(the_state_is_read_with_or_without_a_model)
{
    static const char *const models[] = {"sp-t58", "dp-eh48f", "dp-q808b", "srp-275-star"};

    start(models[_i / 2], _i % 2);
    for (int out = 1; out >= 0; out--) {
        device_switch(virtual.device, FAULT_PAPER_OUT, out);
        ck_assert_int_eq(query_state(&query, AMPLE_MS, &state, &error), 0);
        ck_assert(state.known);
        ck_assert_uint_eq(state.reasons, out ? REASON_BIT(REASON_MEDIA_EMPTY) : 0);
    }
}
END_TEST

START_TEST(silence_is_unknown_and_a_broken_link_an_error)
{
    start("generic-80", true);
    virtual.jitter = 0; /* an empty write after the brief deadline would be an error */
    device_switch(virtual.device, FAULT_MUTE, true);
    ck_assert_int_eq(query_state(&query, BRIEF_MS, &state, &error), 0);
    ck_assert(!state.known);
    ck_assert_int_eq(query_ask(&query, "\035IC", 3, REPLY_TEXT, BRIEF_MS, &reply, &error), 0);

    device_switch(virtual.device, FAULT_LINK_DOWN, true);
    ck_assert_int_eq(query_state(&query, AMPLE_MS, &state, &error), -1);
}
END_TEST

START_TEST(other_replies_are_passed_over)
{
    static const char setting[] = "\037-M\001\002";

    start("dp-q808b", true);
    ck_assert_int_eq(query_tell(&query, "\020\004\001", 3, AMPLE_MS, &error), 0);
    ck_assert_int_eq(query_ask(&query, setting, 5, REPLY_ECHO, AMPLE_MS, &reply, &error), 1);
    ck_assert_uint_eq(reply.length, 5);
    ck_assert_mem_eq(reply.bytes, setting, 5);
}
END_TEST

START_TEST(a_command_that_is_not_taken_is_an_error)
{
    static const uint8_t zeros[20000];

    start("generic-80", true);
    device_switch(virtual.device, FAULT_COVER_OPEN, true);
    ck_assert_int_eq(query_tell(&query, zeros, sizeof(zeros), BRIEF_MS, &error), -1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, stop);
    tcase_add_loop_test(tests, the_state_is_read_with_or_without_a_model, 0, 8);
    tcase_add_test(tests, silence_is_unknown_and_a_broken_link_an_error);
    tcase_add_test(tests, other_replies_are_passed_over);
    tcase_add_test(tests, a_command_that_is_not_taken_is_an_error);
}
