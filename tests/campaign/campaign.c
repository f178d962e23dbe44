/*
 * The fault campaign of docs/reliability.md. CAMPAIGN_JOBS sets its length and CAMPAIGN_SEED its
 * first seed. CAMPAIGN_STORY=paper.png runs that one seed, and tells what happens. With
 * CAMPAIGN_HANDSHAKE=1, an outage stops a line with hardware flow control instead of draining it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "campaign/trial.h"
#include "unit/unit.h"

enum {
    SHORT_RUN = 240,
    FULL_RUN = 1000,
    DIALECT_COUNT = STATUS_STAR + 1,
};

static const char *const figure_names[FIGURE_COUNT] = {
    [JOBS] = "Jobs",
    [FAULTS] = "Faults",
    [CONFIRMED] = "Jobs confirmed",
    [CANCELLED] = "Jobs cancelled",
    [HANDED_BACK] = "Handed back to CUPS",
    [RECEIPTS] = "Receipts and labels",
    [PRINTED_TWICE] = "Printed twice",
    [PULSES] = "Drawer pulses",
    [PULSES_MISSED] = "Pulses missed",
    [SPOILED_UNSEEN] = "Jobs spoiled unseen",
    [STRAYS_UNSEEN] = "Strays, unseen",
    [PULSES_UNSEEN] = "Extra pulses, unseen",
    [LOST] = "Jobs lost",
    [UNPRINTED] = "Complete but unprinted",
    [STRAYS] = "Stray characters",
    [SECOND_PULSES] = "Second pulses",
    [NEEDLESS] = "Needless reprints",
    [STUCK] = "Jobs stuck",
};

static const char *const dialect_names[DIALECT_COUNT] = {
    [STATUS_NONE] = "None",       [STATUS_PROBE] = "Probed",       [STATUS_REALTIME] = "DLE EOT",
    [STATUS_IN_TURN] = "GS r",    [STATUS_BUSY_BITS] = "DP-EH48F", [STATUS_PROCESS_ID] = "GS ( H",
    [STATUS_FRAMES] = "DP-Q808B", [STATUS_STAR] = "Star",
};

struct results {
    struct figures all, by_dialect[DIALECT_COUNT];
};

static unsigned setting(const char *name, unsigned otherwise)
{
    const char *text = getenv(name);

    return text ? strtoul(text, NULL, 10) : otherwise;
}

static void report_failures(const struct shift *shift, const struct figures *figures)
{
    for (enum figure figure = FIRST_FAILURE; figure < FIGURE_COUNT; figure++) {
        if (figures->of[figure] > 0) {
            printf("%s: %u in ", figure_names[figure], figures->of[figure]);
            shift_describe(shift);
        }
    }
}

static struct results run_campaign(deliver_fn *deliver, unsigned jobs, const char *story)
{
    unsigned first = setting("CAMPAIGN_SEED", 1);
    unsigned count = DIV_ROUND_UP(jobs, SHIFT_JOBS);
    struct results results = {0};

    for (unsigned seed = first; seed < first + count; seed++) {
        struct shift shift;

        shift_plan(&shift, seed);
        shift.config.handshake = setting("CAMPAIGN_HANDSHAKE", 0) && shift.config.line_speed > 0 &&
                                 shift.config.flow == DEVICE_FLOW_HOLD;
        struct figures figures = trial_run(&shift, deliver, story);
        if (deliver == delivery_run)
            report_failures(&shift, &figures);
        for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
            results.all.of[figure] += figures.of[figure];
            results.by_dialect[shift.printer.status].of[figure] += figures.of[figure];
        }
        shift_release(&shift);
    }
    return results;
}

static void print_table(const char *title, const struct results *results)
{
    printf("\n| %-22s | %6s |", title, "All");
    for (unsigned dialect = 0; dialect < DIALECT_COUNT; dialect++)
        printf(" %8s |", dialect_names[dialect]);
    printf("\n|------------------------|-------:|");
    for (unsigned dialect = 0; dialect < DIALECT_COUNT; dialect++)
        printf("---------:|");
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
        printf("\n| %-22s | %6u |", figure_names[figure], results->all.of[figure]);
        for (unsigned dialect = 0; dialect < DIALECT_COUNT; dialect++)
            printf(" %8u |", results->by_dialect[dialect].of[figure]);
    }
    printf("\n\n");
    fflush(stdout);
}

static enum link_result copy_job(const struct delivery_job *job, const struct sink *bytes,
                                 struct error *error)
{
    enum link_result result = link_open(job->link, 0, error);

    for (size_t sent = 0, count = 0; result == LINK_OK && sent < bytes->length; sent += count) {
        result = link_wait(job->link,
                           &(struct link_wait){.wanted = LINK_WRITABLE, .timeout_ms = -1}, error);
        if (result == LINK_OK)
            result =
                link_write(job->link, bytes->bytes + sent, bytes->length - sent, &count, error);
    }
    while (result == LINK_OK && link_unsent(job->link) > 0)
        result = link_wait(job->link, &(struct link_wait){.timeout_ms = 10}, error);
    link_close(job->link);
    return result;
}

/* Calls a job printed once its bytes have left, and has it tried again if the link breaks. */
static enum delivery_result deliver_blindly(const struct delivery_job *job, struct error *error)
{
    struct sink bytes = sink_to_memory();
    uint8_t chunk[4096];

    for (ssize_t got; (got = job->source.read(job->source.context, chunk, sizeof(chunk))) > 0;)
        sink_put(&bytes, chunk, got);

    enum link_result result = copy_job(job, &bytes, error);
    sink_release(&bytes);
    return result == LINK_OK ? DELIVERY_CONFIRMED : DELIVERY_RETRY;
}

static enum delivery_result deliver_for_ever(const struct delivery_job *job, struct error *error)
{
    deliver_blindly(job, error);
    return DELIVERY_RETRY;
}

START_TEST(no_job_is_lost_or_spoiled)
{
    const char *story = getenv("CAMPAIGN_STORY");
    unsigned jobs = story ? SHIFT_JOBS : setting("CAMPAIGN_JOBS", SHORT_RUN);
    struct results results = run_campaign(delivery_run, jobs, story);

    print_table("The backend", &results);
    ck_assert_uint_gt(results.all.of[FAULTS], 0);
    for (enum figure figure = FIRST_FAILURE; figure < FIGURE_COUNT; figure++)
        ck_assert_msg(results.all.of[figure] == 0, "%s: %u", figure_names[figure],
                      results.all.of[figure]);
}
END_TEST

START_TEST(a_blind_copy_fails_the_verdicts)
{
    unsigned jobs = MIN(MAX(setting("CAMPAIGN_JOBS", 0), SHORT_RUN), FULL_RUN);
    struct results results = run_campaign(deliver_blindly, jobs, NULL);

    print_table("A blind copy", &results);
    for (enum figure figure = LOST; figure <= SECOND_PULSES; figure++)
        ck_assert_msg(results.all.of[figure] > 0, "%s: 0", figure_names[figure]);
}
END_TEST

START_TEST(endless_retrying_fails_the_other_verdicts)
{
    struct shift shift;

    shift_plan(&shift, 0);
    for (unsigned i = 0; i < SHIFT_JOBS; i++)
        shift.jobs[i].mishap_count = 0;

    struct figures figures = trial_run(&shift, deliver_for_ever, NULL);
    ck_assert_uint_eq(figures.of[STUCK], SHIFT_JOBS);
    ck_assert_uint_gt(figures.of[NEEDLESS], 0);
    shift_release(&shift);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_job_is_lost_or_spoiled);
    if (getenv("CAMPAIGN_STORY"))
        return;
    tcase_add_test(tests, a_blind_copy_fails_the_verdicts);
    tcase_add_test(tests, endless_retrying_fails_the_other_verdicts);
}
