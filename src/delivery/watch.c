#include "delivery/run.h"

#define POLL_INTERVAL MILLISECONDS(400)
#define POLL_INTERVAL_FRAMES MILLISECONDS(150) /* that printer feeds after 200 ms without data */
#define POLL_INTERVAL_HURRIED MILLISECONDS(25)
#define POLL_INTERVAL_LIMIT SECONDS(10)
#define ANSWER_TIME SECONDS(1)
#define ANSWER_TIME_IDLE MILLISECONDS(400)
#define WORK_LIMIT SECONDS(3)
#define UNMARKED_WORK SECONDS(1)
#define PRINTED_EARLIEST MILLISECONDS(450)

/* How much may be on its way: enough that the head never waits for a poll's answer. */
#define WINDOW_MM 64.0
#define WINDOW_SECONDS 1.5

enum {
    SERIAL_WINDOW = 1024,
    SERIAL_WINDOW_WITH_FLOW_CONTROL = 2048,
    QUERIES_PER_WINDOW = 4,
};

/* Starts a new conversation, with the printer at a command boundary. */
void watch_restart(struct run *run)
{
    struct tally sent = run->wire.sent;

    monitor_restart(&run->monitor);
    run->watch = (struct watch){
        .may_ask = true,
        .heard = run->watch.heard,
        .stopped_since = -1,
        .poll_wanted = true,
        .polled = sent,
        .received = sent,
        .marks_noted = run->monitor.marks_asked,
        .marks_seen = run->monitor.marks_answered,
        .marked = sent,
        .acknowledged = sent,
        .printed_seen = run->monitor.printed,
    };
}

/* Whether the printer has marks that wait their turn, and has been seen to answer one. */
bool watch_has_marks(const struct run *run)
{
    return run->monitor.dialect.mark != MARK_POLL && run->monitor.marks_work && run->watch.greeted;
}

static void take_stock_of_marks(struct run *run, int64_t now)
{
    struct watch *watch = &run->watch;
    const struct monitor *monitor = &run->monitor;

    for (; watch->marks_noted != monitor->marks_asked; watch->marks_noted++) {
        watch->marks[watch->marks_noted % RUN_MARKS] = watch->marked = run->wire.sent;
        watch->mark_activity = now;
    }
    if (watch->marks_seen == monitor->marks_answered)
        return;
    watch->marks_seen = monitor->marks_answered;
    watch->acknowledged = watch->marks[(watch->marks_seen - 1) % RUN_MARKS];
    watch->mark_activity = now;
    if (watch_has_marks(run))
        pace_catch_up(&run->wire.pace,
                      now + run->wire.sent.time - run->wire.out_time - watch->acknowledged.time);
}

/*
 * "Printed" names no job, and a pause in the sending draws one too. It covers all that has been
 * sent if it follows the answer to a later poll, or comes too late to be an early one.
 */
static void take_stock_of_printed(struct run *run, int64_t now)
{
    struct watch *watch = &run->watch;
    uint64_t sent = run->wire.sent.bytes;

    if (watch->data_seen != sent || run->wire.out.length || link_unsent(run->link))
        watch->last_data = now;
    watch->data_seen = sent;
    if (watch->printed_seen != run->monitor.printed &&
        (watch->acknowledged.bytes == sent || now - watch->last_data >= PRINTED_EARLIEST))
        watch->printed = sent;
    watch->printed_seen = run->monitor.printed;
}

/* A stopped printer works nothing off, and the stop may be older than the news of it. */
static void take_stock_of_stops(struct run *run, int64_t now)
{
    struct watch *watch = &run->watch;
    struct wire *wire = &run->wire;
    int64_t work = wire->sent.time - wire->out_time;

    if (run_is_stopped(run) && watch->stopped_since < 0) {
        watch->stopped_since = now;
        watch->work_done = work - MAX(pace_idle_at(&wire->pace) - (now - POLL_INTERVAL), 0);
    } else if (!run_is_stopped(run) && watch->stopped_since >= 0) {
        watch->stopped_since = -1;
        if (!run->link->traits.flow_control)
            pace_fall_back(&wire->pace, now + work - watch->work_done);
    }
}

/* Draws the conclusions from the queries and replies so far. */
void watch_take_stock(struct run *run)
{
    struct watch *watch = &run->watch;
    int64_t now = run_now(run);

    if (run->monitor.dialect.poll == POLL_FRAMES)
        take_stock_of_printed(run, now);
    take_stock_of_marks(run, now);
    if (run->monitor.state.known)
        watch->heard = run->memory.printer.talking = true;
    run->memory.printer.confirms |= watch_has_marks(run);
    take_stock_of_stops(run, now);
    if (run_is_stopped(run) && run->monitor.dialect.mark != MARK_POLL)
        watch->mark_activity = now;

    if (watch->poll_open && watch->poll_reports != run->monitor.reports) {
        watch->poll_open = watch->silent = false;
        watch->polls_closed++;
        watch->received = watch->polled;
        watch->poll_wanted |= !run->monitor.state.known;
    }
}

void watch_mark(struct run *run)
{
    monitor_put_mark(&run->monitor, &run->wire.out);
    watch_take_stock(run);
}

/* Leaves no unasked reports behind for the printer's next user. */
void watch_disarm(struct run *run)
{
    if (run->watch.armed)
        monitor_put_automatic(&run->monitor, false, &run->wire.out);
    run->watch.armed = run->watch.needs_arming = false;
}

/* When the answer to a query of time `asked` is late, given what the printer has before it. */
static int64_t answer_due(const struct run *run, int64_t asked)
{
    int64_t work = pace_idle_at(&run->wire.pace) - asked;

    return asked + ANSWER_TIME + MIN(MAX(work, 0), WORK_LIMIT);
}

bool watch_marks_overdue(const struct run *run)
{
    return run->monitor.marks_asked != run->monitor.marks_answered && !link_unsent(run->link) &&
           run_now(run) >= answer_due(run, run->watch.mark_activity);
}

static double paper_window(const struct run *run)
{
    return MIN(WINDOW_MM, WINDOW_SECONDS * run->stepper.model->speed);
}

static uint64_t serial_window(const struct run *run)
{
    return run->link->traits.flow_control ? SERIAL_WINDOW_WITH_FLOW_CONTROL : SERIAL_WINDOW;
}

/* On a serial line, marks within the receipt both pace it and show that none of it is missing. */
static bool counts_marks(const struct run *run)
{
    return run_is_serial(run) && watch_has_marks(run);
}

/* When the printer should have finished with what has left the host. */
int64_t watch_idle_at(const struct run *run)
{
    const struct wire *wire = &run->wire;
    const struct monitor *monitor = &run->monitor;
    size_t held = wire->out.length - wire->written + link_unsent(run->link);
    int64_t idle_at = pace_idle_at(&wire->pace), work = wire->sent.time - wire->out_time;

    for (unsigned i = monitor->marks_answered; counts_marks(run) && i != monitor->marks_asked;
         i++) {
        const struct tally *mark = &run->watch.marks[i % RUN_MARKS];

        if (mark->bytes + held >= wire->sent.bytes)
            return idle_at - MAX(work - mark->time, 0);
    }
    return idle_at;
}

static int64_t poll_interval(const struct run *run, int64_t now)
{
    if (run->watch.hurried && !run_is_stopped(run))
        return POLL_INTERVAL_HURRIED;
    if (run->monitor.dialect.poll == POLL_FRAMES && !run_is_stopped(run))
        return POLL_INTERVAL_FRAMES;

    /* Polls pile up in the buffer of a stopped printer. One that will speak up needs few. */
    if (run_is_stopped(run) && run->monitor.volunteering)
        return MIN(MAX(POLL_INTERVAL, (now - run->watch.stopped_since) / 4), POLL_INTERVAL_LIMIT);
    return POLL_INTERVAL;
}

static bool poll_is_lost(const struct run *run, int64_t now)
{
    const struct watch *watch = &run->watch;
    bool nothing_ahead = watch->polled.bytes == watch->received.bytes && !watch->silent;

    /* Better too much in flight than a pause, which that printer turns into a gap. */
    nothing_ahead |= run->monitor.dialect.poll == POLL_FRAMES && !run_is_serial(run);

    if (now - watch->poll_time < poll_interval(run, now))
        return false;
    return now >= (nothing_ahead ? watch->poll_time + ANSWER_TIME_IDLE
                                 : answer_due(run, watch->poll_time));
}

static bool poll_is_due(const struct run *run, int64_t now)
{
    const struct watch *watch = &run->watch;
    const struct tally *sent = &run->wire.sent;

    if (watch->poll_wanted || now - watch->poll_time >= poll_interval(run, now))
        return true;
    if (counts_marks(run))
        return false;
    if (run_is_serial(run))
        return sent->bytes - watch->polled.bytes >= serial_window(run) / 2;
    return sent->mm - watch->polled.mm >= paper_window(run) / QUERIES_PER_WINDOW;
}

/* Slow work gets a mark however short it is: a restart while the line waits for it then shows. */
static bool mark_is_due(const struct run *run)
{
    const struct tally *sent = &run->wire.sent, *marked = &run->watch.marked;

    return sent->bytes - marked->bytes >= serial_window(run) / QUERIES_PER_WINDOW ||
           (sent->time - marked->time >= UNMARKED_WORK &&
            run->monitor.marks_asked - run->monitor.marks_answered < QUERIES_PER_WINDOW);
}

static void keep_polling(struct run *run)
{
    struct watch *watch = &run->watch;
    int64_t now = run_now(run);

    /* A poll that a full printer holds up has not been asked yet. */
    if (watch->poll_open && link_unsent(run->link))
        watch->poll_time = now;
    if (watch->poll_open ? !poll_is_lost(run, now) : !poll_is_due(run, now))
        return;
    watch->silent = watch->poll_open;
    watch->was_silent |= watch->silent && watch->greeted;

    /* If the line was cut inside a command's header, a poll would be taken for its size. */
    if (watch->silent && run->monitor.has_spoken && run_is_serial(run))
        wire_put_zeros(run, RUN_LONGEST_HEADER);
    monitor_put_poll(&run->monitor, &run->wire.out);
    watch->poll_open = true;
    watch->poll_wanted = false;
    watch->poll_reports = run->monitor.reports;
    watch->poll_time = now;
    watch->polled = run->wire.sent;
}

/* Queues whatever queries are due, if the stream stands where they can go. */
enum outcome watch_ask(struct run *run)
{
    struct watch *watch = &run->watch;
    struct monitor *monitor = &run->monitor;

    if (run->receipt.begun && run->receipt.discards != monitor->discards)
        return RECEIPT_SPOILED;
    if (!watch->may_ask || !run_can_ask(run))
        return GO_ON;

    bool greets = !watch->greeted && monitor->state.known && !run_is_stopped(run);
    /* A serial printer that speaks up only now may have been switched off until now. */
    if (greets && run->receipt.begun && run_is_serial(run))
        return RECEIPT_UNCONFIRMED;

    if (greets || (watch->armed && watch->needs_arming)) {
        monitor_put_automatic(monitor, true, &run->wire.out);
        watch->armed = watch->greeted = true;
        watch->needs_arming = false;
    }
    if (greets) {
        monitor_forget_marks(monitor);
        if (monitor->dialect.mark != MARK_POLL)
            watch_mark(run);
    }
    if (counts_marks(run) && mark_is_due(run))
        watch_mark(run);
    keep_polling(run);
    watch_take_stock(run);
    return GO_ON;
}

/* One turn of waiting, with the printer kept under watch. */
enum outcome watch_wait(struct run *run)
{
    enum outcome outcome = watch_ask(run);

    if (outcome == GO_ON)
        outcome = wire_flush(run);
    return outcome == GO_ON ? wire_wait(run, INT64_MAX) : outcome;
}

/* Whether acknowledgements show that the printer has room for the step. */
bool watch_vouches_for(const struct run *run, const struct step *step)
{
    uint64_t waiting = run->wire.sent.bytes - run->watch.acknowledged.bytes;

    return counts_marks(run) && waiting + step->length <= serial_window(run);
}

/* Whether the step may go now. If not, a query is under way whose answer will let it. */
bool watch_admits(struct run *run, const struct step *step)
{
    const struct watch *watch = &run->watch;
    const struct tally *sent = &run->wire.sent;

    if (!watch->may_ask || !run->monitor.state.known)
        return true;
    if (run_is_stopped(run) || (watch->was_silent && run_is_serial(run)))
        return false;

    if (counts_marks(run)) {
        if (watch_vouches_for(run, step) || sent->bytes == watch->acknowledged.bytes)
            return true;
        if (sent->bytes != watch->marked.bytes)
            watch_mark(run);
        return false;
    }
    if (run_is_serial(run))
        return sent->bytes - watch->received.bytes <= serial_window(run);

    /* What follows the open poll is all that the head has to go on with while we take the answer.
     */
    return watch->silent || sent->mm - watch->received.mm <= paper_window(run) ||
           sent->mm - watch->polled.mm < paper_window(run) / 2;
}
