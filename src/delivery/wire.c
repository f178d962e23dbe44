#include <string.h>

#include "delivery/run.h"

#define SOURCE_TURN MILLISECONDS(5)
#define DEAF_TIME MILLISECONDS(10)
#define STALL_NOTICE SECONDS(5)
#define HELD_UP_TIME SECONDS(2)
#define PAUSE_LIMIT SECONDS(120)
#define LEAVE_TIME SECONDS(2)
#define LEAVE_TIME_STOPPED MILLISECONDS(300)

enum {
    READ_SIZE = 1024,
    IDLE_READ_BURST = 32,
};

void run_warn(const struct run *run, const char *message)
{
    if (run->job->hooks.warn)
        run->job->hooks.warn(run->job->hooks.context, message);
}

/* Hands the memory to whoever keeps it, if it has changed. */
void run_remember(struct run *run)
{
    const struct delivery_memory *new = &run->memory, *old = &run->remembered;

    if (new->pulses == old->pulses &&new->printer.owed == old->printer.owed &&new->printer.torn ==
        old->printer.torn &&new->printer.talking == old->printer.talking &&new->printer.confirms ==
        old->printer.confirms)
        return;
    run->remembered = run->memory;
    if (run->job->hooks.remember)
        run->job->hooks.remember(run->job->hooks.context, &run->memory);
}

/* With a NULL `cause`, the error is set already. */
enum outcome run_give_up(struct run *run, enum delivery_result result, const char *cause)
{
    if (cause)
        error_set(run->error, "%s", cause);
    run->result = result;
    return GIVEN_UP;
}

bool run_is_cancelled(const struct run *run)
{
    return run->job->hooks.cancelled && run->job->hooks.cancelled(run->job->hooks.context);
}

static void empty_out(struct wire *wire)
{
    wire->out.length = wire->written = 0;
    wire->out_time = 0;
    wire->paced = wire->refused = false;
}

/* Drops what has not been written. */
void wire_restart(struct run *run)
{
    empty_out(&run->wire);
    run->wire.pace = (struct pace){0};
    run->wire.last_write = run_now(run);
}

static void account(struct run *run, size_t length, double mm, int64_t time, bool paced)
{
    struct wire *wire = &run->wire;
    unsigned line_speed = run->link->traits.bytes_per_second;

    if (line_speed)
        time = MAX(time, SECONDS(length) / line_speed);
    wire->out_time += time;
    wire->paced |= paced && !run->link->traits.flow_control;
    wire->sent.bytes += length;
    wire->sent.mm += mm;
    wire->sent.time += time;
}

/* Queues a step. If it is `paced` and the link has no flow control, it goes at the paper's speed.
 */
void wire_put(struct run *run, const struct step *step, bool paced)
{
    sink_put(&run->wire.out, step->bytes, step->length);
    account(run, step->length, step->mm, step->time, paced);
    run->memory.printer.owed = MAX(run->memory.printer.owed, step->length);
}

/* Zeros are white inside a picture, end a string, and mean nothing between commands. */
void wire_put_zeros(struct run *run, size_t count)
{
    sink_extend(&run->wire.out, count);
    account(run, count, 0, stepper_time_of_bytes(&run->stepper, count), true);
}

/* A cancelled job may go on tidying up for as long as it gets somewhere. */
void wire_extend_leave(struct run *run)
{
    int64_t time = run_is_stopped(run) ? LEAVE_TIME_STOPPED : LEAVE_TIME;

    run->leave_by = MIN(run_now(run) + time, run->leave_limit);
}

static const char *find_obstacle(const struct run *run)
{
    if (!run->link->is_open)
        return run->link_error.message[0] ? run->link_error.message : NULL;
    if (run_now(run) - run->wire.last_write > STALL_NOTICE &&
        (run->wire.out.length || link_unsent(run->link)))
        return "The printer is not taking data. Check its paper and cover";
    if (run->watch.silent && (run->memory.printer.talking || monitor_is_ignored(&run->monitor)))
        return "Waiting for the printer to answer";
    return NULL;
}

/* Returns the observer's descriptor. */
static int show(const struct run *run)
{
    const struct delivery_hooks *hooks = &run->job->hooks;

    if (!hooks->observe)
        return -1;

    struct delivery_view view = {
        .state = run->monitor.state,
        .obstacle = find_obstacle(run),
        .connected = run->link->is_open,
        .settled = run->link->is_open && (run->settled || run->monitor.state.known),
        .drained = run->starved && !run->wire.out.length && !link_unsent(run->link),
        .position = run->backlog.position,
    };
    if (!view.connected)
        view.state =
            (struct printer_state){.reasons = REASON_BIT(REASON_CONNECTING) |
                                              (run->absent ? REASON_BIT(REASON_OFFLINE) : 0)};
    return hooks->observe(hooks->context, &view);
}

static void relay(const struct run *run, const uint8_t *bytes, size_t length)
{
    if (run->job->hooks.relay && length > 0)
        run->job->hooks.relay(run->job->hooks.context, bytes, length);
}

/*
 * A serial printer that is switched off holds the line up just as a full one does, and the port
 * would go on in the middle of a command when it is back. So a hold-up needs an excuse: work that
 * takes so long, or a fault. And a printer that reports faults must also report their end.
 */
static enum outcome check_hold_up(struct run *run)
{
    struct wire *wire = &run->wire;
    size_t unsent = link_unsent(run->link);
    int64_t now = run_now(run), held_since = wire->last_motion;
    bool moves = wire->given - unsent != wire->gone || (unsent == 0 && !wire->refused);
    bool excused;

    wire->gone = wire->given - unsent;
    if (run_is_stopped(run))
        excused = !moves || !run->monitor.volunteering || now - held_since < HELD_UP_TIME;
    else
        excused =
            moves || wire->was_stopped || now - MAX(held_since, watch_idle_at(run)) < HELD_UP_TIME;
    if (moves || wire->was_stopped != run_is_stopped(run))
        wire->last_motion = now;
    wire->was_stopped = run_is_stopped(run);

    if (excused || !run->receipt.begun || !run->monitor.state.known)
        return GO_ON;
    error_set(&run->link_error, "The printer seems to have been switched off");
    return LINK_BROKE;
}

static enum outcome hear(struct run *run, bool readable)
{
    struct monitor *monitor = &run->monitor;
    unsigned answers = monitor->reports + monitor->marks_answered;
    uint8_t input[READ_SIZE];
    const uint8_t *next = input;
    struct reply reply;
    size_t count = 0;

    if (readable && link_read(run->link, input, sizeof(input), &count, &run->link_error) != LINK_OK)
        return LINK_BROKE;
    if (run_can_ask(run)) {
        while (monitor_take(monitor, &next, input + count, run_now(run), &reply))
            relay(run, reply.bytes, reply.length);
    } else {
        relay(run, input, count);
    }

    /* Some printers always have something to say, and slow down when they are listened to. */
    if (answers != monitor->reports + monitor->marks_answered)
        run->wire.idle_reads = 0;
    else if (readable && ++run->wire.idle_reads > IDLE_READ_BURST)
        run->wire.deaf_until = run_now(run) + DEAF_TIME;
    watch_take_stock(run);
    return run_is_serial(run) && run->link->traits.flow_control ? check_hold_up(run) : GO_ON;
}

static enum outcome check_deadlines(struct run *run)
{
    int64_t now = run_now(run), patience = run->job->patience;

    if (run->leave_by)
        return now >= run->leave_by ? CANCELLED : GO_ON;
    if (run_is_cancelled(run))
        return CANCELLED;
    if (!patience || run->begun || now - run->start < patience)
        return GO_ON;

    if (run->link->is_open && run_is_stopped(run))
        return run_give_up(run, DELIVERY_NOT_READY,
                           reason_message(reason_first(run->monitor.state.reasons)));
    return find_obstacle(run) ? run_give_up(run, DELIVERY_NOT_READY, find_obstacle(run)) : GO_ON;
}

static enum outcome wait_for(struct run *run, unsigned wanted, int64_t until)
{
    const struct delivery_source *source = &run->job->source;
    bool hungry = run->starved && !run->wire.out.length;
    struct pollfd fds[] = {{.fd = show(run), .events = POLLIN},
                           {.fd = hungry ? source->fd : -1, .events = POLLIN}};
    struct link_wait wait = {.wanted = wanted, .fds = fds, .fd_count = ARRAY_SIZE(fds)};
    enum outcome outcome = check_deadlines(run);
    int64_t now = run_now(run);

    if (outcome != GO_ON)
        return outcome;
    until = MIN(until, now + (hungry && source->fd < 0 ? SOURCE_TURN : RUN_TURN));
    if (now < run->wire.deaf_until)
        until = MIN(until, run->wire.deaf_until);
    else if (run->link->traits.two_way)
        wait.wanted |= LINK_READABLE;
    wait.timeout_ms = clock_ms_until(run->job->clock, until);

    if (link_wait(run->link, &wait, &run->link_error) != LINK_OK)
        return LINK_BROKE;
    return run->link->is_open ? hear(run, wait.ready & LINK_READABLE) : GO_ON;
}

/* Listens until something happens, for one turn at most. */
enum outcome wire_wait(struct run *run, int64_t until)
{
    return wait_for(run, 0, until);
}

/* Listens for the whole of `time`. */
enum outcome wire_pause(struct run *run, int64_t time)
{
    int64_t until = run_now(run) + time;
    enum outcome outcome = GO_ON;

    while (outcome == GO_ON && run_now(run) < until)
        outcome = wire_wait(run, until);
    return outcome;
}

/* Without flow control, the rest of a long command would overrun a printer that has stopped. */
static bool must_hold_back(const struct run *run)
{
    const struct wire *wire = &run->wire;

    return wire->paced && run_is_stopped(run) && run->monitor.volunteering &&
           wire->out.length - wire->written > (size_t)PACE_SLOTS * PACE_SLOT_BYTES;
}

static enum outcome write_some(struct run *run)
{
    struct wire *wire = &run->wire;
    size_t left = wire->out.length - wire->written, size = left, count;
    int64_t now = run_now(run), later = now + RUN_TURN;

    /* No query fits here, so a printer that has been restarted since would hold us for ever. */
    if (must_hold_back(run))
        return now - wire->last_write > PAUSE_LIMIT ? RECEIPT_SPOILED : wire_wait(run, later);
    if (wire->paced)
        size = MIN(left, pace_allowance(&wire->pace, now, &later));
    if (size == 0)
        return wire_wait(run, later);

    if (link_write(run->link, wire->out.bytes + wire->written, size, &count, &run->link_error) !=
        LINK_OK)
        return LINK_BROKE;
    wire->given += count;
    wire->refused = count == 0;
    if (count == 0)
        return wait_for(run, LINK_WRITABLE, later);

    int64_t time = (double)wire->out_time * count / left;
    if (wire->out_time)
        pace_add(&wire->pace, now, count, time);
    wire->out_time -= time;
    wire->written += count;
    wire->last_write = now;
    if (run->leave_by)
        wire_extend_leave(run);
    return GO_ON;
}

/* Writes all that is queued. If that is interrupted, another call goes on with it. */
enum outcome wire_flush(struct run *run)
{
    struct wire *wire = &run->wire;
    enum outcome outcome = GO_ON;

    if (sink_flush(&wire->out, run->error) < 0)
        return run_give_up(run, DELIVERY_HELD, NULL);
    if (wire->out.length == 0)
        return GO_ON;

    run_remember(run);
    wire->last_write = run_now(run);
    while (outcome == GO_ON && wire->written < wire->out.length)
        outcome = write_some(run);
    if (outcome != GO_ON)
        return outcome;
    empty_out(wire);
    return GO_ON;
}
