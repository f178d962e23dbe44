#include "escposctl/send.h"

#include "delivery/delivery.h"
#include "escposctl/interrupt.h"
#include "escposctl/progress.h"

enum {
    FOLLOW_MS = 50,
};

struct transfer {
    const struct link *link;
    struct progress progress;
    unsigned reasons;
    bool connected;
};

static int observe(void *context, const struct delivery_view *view)
{
    struct transfer *transfer = context;

    if (view->position > 0 && state_is_stopped(&view->state) &&
        view->state.reasons != transfer->reasons) {
        progress_break_line(&transfer->progress);
        note("%s Waiting", reason_message(reason_first(view->state.reasons)));
    }
    transfer->reasons = view->state.reasons;
    transfer->connected = view->connected;
    progress_update(&transfer->progress, transfer->link, view->position);
    return transfer->progress.ticker;
}

static bool is_cancelled(void *context)
{
    (void)context;
    return interrupted();
}

static void warn(void *context, const char *message)
{
    struct transfer *transfer = context;

    progress_break_line(&transfer->progress);
    note("%s", message);
}

static enum exit_code deliver(struct target *target, const struct sink *bytes, bool no_queries)
{
    struct delivery_bytes source = {bytes->bytes, bytes->length};
    struct transfer transfer = {.link = target->link};
    struct delivery_job job = {
        .link = target->link,
        .clock = &real_clock,
        .source = delivery_source_from_bytes(&source),
        .hooks = {&transfer, is_cancelled, observe, .warn = warn},
        .model = target_model(target),
        .raw = true,
        .no_queries = no_queries || !target->uri.status,
        .patience = MILLISECONDS(target->timeout_ms),
    };
    enum delivery_result result;
    struct error error;

    interrupt_catch();
    progress_begin(&transfer.progress, bytes->length);
    result = delivery_run(&job, &error);
    progress_end(&transfer.progress, result == DELIVERY_CONFIRMED || result == DELIVERY_SENT);
    switch (result) {
    case DELIVERY_CONFIRMED:
    case DELIVERY_SENT:
        return EXIT_DONE;
    case DELIVERY_CANCELLED:
        return fail(EXIT_FAILED, "Cancelled");
    case DELIVERY_NOT_READY:
        return fail(transfer.connected ? EXIT_STOPPED : EXIT_UNREACHABLE, "%s", error.message);
    default:
        return fail(result == DELIVERY_REFUSED ? EXIT_UNREACHABLE : EXIT_FAILED, "%s",
                    error.message);
    }
}

static enum exit_code send_over_link(struct target *target, enum errand errand,
                                     const struct sink *bytes)
{
    enum exit_code code = target_connect(target);

    if (code == EXIT_DONE && errand == ERRAND_RESTART)
        code = target_check_ready(target);
    if (code != EXIT_DONE)
        return code;
    return deliver(target, bytes, errand == ERRAND_RESTART || errand == ERRAND_URGENT);
}

/* Why the queue's jobs are not moving, or EXIT_DONE if they may be. */
static enum exit_code find_obstacle(const struct queue *queue, const char **obstacle)
{
    if (queue->paused) {
        *obstacle = "The queue is paused.";
        return EXIT_STOPPED;
    }
    if (!queue->printing)
        return EXIT_DONE;
    if (queue->state.reasons & REASON_BIT(REASON_CONNECTING)) {
        *obstacle = "The printer cannot be reached.";
        return EXIT_UNREACHABLE;
    }
    if (!state_is_stopped(&queue->state))
        return EXIT_DONE;
    *obstacle = reason_message(reason_first(queue->state.reasons));
    return EXIT_STOPPED;
}

static enum exit_code withdraw(struct target *target, int job, enum exit_code code, const char *why)
{
    struct error error;

    if (queue_cancel_job(&target->queue, job, &error) < 0)
        return fail(code, "%s %s", why, error.message);
    return fail(code, "%s Job %d is cancelled", why, job);
}

static enum exit_code give_up(struct target *target, enum errand errand, int job,
                              enum exit_code code, const char *why)
{
    if (errand == ERRAND_PRINT)
        return fail(code, "%s Job %d stays in the queue", why, job);
    return withdraw(target, job, code, why);
}

/* Waits for as long as the queue prints, and for the timeout once something holds it up. */
static enum exit_code follow_job(struct target *target, enum errand errand, int job)
{
    int64_t moving = clock_now(&real_clock);
    enum job_progress progress;
    struct error error;

    while ((progress = queue_watch_job(job, &error)) == JOB_WAITING) {
        const char *obstacle = NULL;
        enum exit_code code;

        if (!interrupt_sleep(FOLLOW_MS))
            return withdraw(target, job, EXIT_FAILED, "Interrupted.");
        if (queue_refresh(&target->queue, &error) < 0)
            return fail(EXIT_FAILED, "%s", error.message);
        code = find_obstacle(&target->queue, &obstacle);
        if (code == EXIT_DONE)
            moving = clock_now(&real_clock);
        else if (clock_now(&real_clock) - moving >= MILLISECONDS(target->timeout_ms))
            return give_up(target, errand, job, code, obstacle);
    }
    if (progress == JOB_HELD) {
        note("%s", error.message);
        return give_up(target, errand, job, EXIT_STOPPED, "CUPS is holding it back.");
    }
    return progress == JOB_DONE ? EXIT_DONE : fail(EXIT_FAILED, "%s", error.message);
}

enum exit_code send_document(struct target *target, enum errand errand, const char *type,
                             const void *bytes, size_t length)
{
    struct error error;
    int job;

    interrupt_catch();
    job = queue_submit(&target->queue, "escposctl", type, bytes, length, &error);
    if (job < 0)
        return fail(EXIT_FAILED, "%s", error.message);
    return follow_job(target, errand, job);
}

static enum exit_code send_bytes(struct target *target, enum errand errand, struct sink *bytes)
{
    struct error error;

    if (target->output)
        return target_write_file(target, bytes);
    if (sink_flush(bytes, &error) < 0)
        return fail(EXIT_FAILED, "%s", error.message);
    if (target->has_queue && errand != ERRAND_URGENT)
        return send_document(target, errand, CUPS_FORMAT_RAW, bytes->bytes, bytes->length);
    return send_over_link(target, errand, bytes);
}

enum exit_code send_built(struct target *target, enum errand errand, struct sink *bytes, int built,
                          const struct error *error)
{
    enum exit_code code = check_built(built, error);

    if (code == EXIT_DONE)
        code = send_bytes(target, errand, bytes);
    sink_release(bytes);
    return code;
}
