/* The verb "status". */
#include <stdio.h>
#include <string.h>

#include "control/lack.h"
#include "escposctl/interrupt.h"
#include "escposctl/verbs.h"

enum {
    ANSWER_MS = 1500
};

struct reading {
    enum exit_code code;
    struct printer_state state;
    bool from_queue;    /* a job has the printer, and its backend told the queue */
    struct error cause; /* with EXIT_UNREACHABLE */
};

static void take_queue_state(struct reading *reading, const struct queue *queue)
{
    reading->from_queue = true;
    reading->state = queue->state;
    if (queue->state.reasons & REASON_BIT(REASON_CONNECTING)) {
        reading->code = EXIT_UNREACHABLE;
        error_set(&reading->cause, "The queue cannot reach the printer.");
    }
}

static void ask_printer(struct reading *reading, struct target *target)
{
    reading->code = target_try_connect(target, &reading->cause);
    if (reading->code == EXIT_DONE && target->uri.status &&
        query_state(&target->query, MIN(ANSWER_MS, target->timeout_ms), &reading->state,
                    &reading->cause) < 0)
        reading->code = EXIT_UNREACHABLE;
    /* Between readings, the printer is free for others. */
    if (target->link)
        link_close(target->link);
}

static struct reading take_reading(struct target *target)
{
    struct reading reading = {0};

    if (target->has_queue && queue_refresh(&target->queue, &reading.cause) < 0)
        reading.code = EXIT_UNREACHABLE;
    else if (!target->has_queue || !target->queue.printing)
        ask_printer(&reading, target);
    /* A job may also have begun while we were connecting. */
    if (target->has_queue && target->queue.printing && !reading.state.known) {
        reading.code = EXIT_DONE;
        take_queue_state(&reading, &target->queue);
    }
    if (reading.code != EXIT_DONE)
        reading.state = (struct printer_state){.reasons = REASON_BIT(REASON_OFFLINE)};
    else if (!reading.state.known)
        reading.code = EXIT_SILENT;
    else if (state_is_stopped(&reading.state))
        reading.code = EXIT_STOPPED;
    return reading;
}

static const char *name_state(const struct reading *reading)
{
    switch (reading->code) {
    case EXIT_DONE:
        return reading->from_queue ? "printing" : "ready";
    case EXIT_STOPPED:
        return "stopped";
    case EXIT_SILENT:
        return "unknown";
    default:
        return "unreachable";
    }
}

static const char *explain(const struct reading *reading)
{
    if (reading->code == EXIT_SILENT)
        return "The printer does not tell its state.";
    if (reading->code != EXIT_DONE && reading->code != EXIT_STOPPED)
        return reading->cause.message;
    if (reading->state.reasons)
        return reason_message(reason_first(reading->state.reasons));
    return reading->from_queue ? "The printer is printing a job." : "The printer is ready.";
}

static void show_reading(const struct reading *reading, const struct target *target, bool json)
{
    /* Without a socket for a drawer, the bit means nothing. */
    enum drawer_pin pin = target->model.drawer ? reading->state.drawer : DRAWER_PIN_UNKNOWN;
    static const char *const pins[] = {[DRAWER_PIN_LOW] = "low", [DRAWER_PIN_HIGH] = "high"};
    struct record record = {.json = json};
    const char *keywords[REASON_COUNT];
    size_t count = 0;

    for (enum reason reason = 0; reason < REASON_COUNT; reason++)
        if (reading->state.reasons & REASON_BIT(reason))
            keywords[count++] = reason_keyword(reason);
    record_text(&record, "state", name_state(reading));
    record_text(&record, "message", explain(reading));
    record_list(&record, "reasons", keywords, count);
    record_text(&record, "drawer", pins[pin]);
    record_end(&record);
}

static bool readings_differ(const struct reading *a, const struct reading *b)
{
    return a->code != b->code || a->from_queue != b->from_queue ||
           a->state.reasons != b->state.reasons || a->state.drawer != b->state.drawer;
}

static enum exit_code watch(struct target *target, int interval_ms, bool json)
{
    struct reading shown = {0};
    bool first = true;

    interrupt_catch();
    do {
        struct reading reading = take_reading(target);

        if (interrupted() || (!first && !readings_differ(&reading, &shown)))
            continue;
        if (!first && !json)
            putchar('\n');
        show_reading(&reading, target, json);
        shown = reading;
        first = false;
    } while (fflush(stdout) == 0 && interrupt_sleep(interval_ms));
    return EXIT_DONE;
}

static int put_poll(const struct dialogue *dialogue, void *context, struct error *error)
{
    struct dialect dialect = dialect_of_model(target_model(context));
    struct sink command = sink_to_memory();

    dialect_put_poll(&dialect, &command);
    return dialogue_tell(dialogue, &command, error);
}

static enum exit_code run_status(const struct request *request, struct target *target)
{
    bool json = request_has(request, "json");
    struct reading reading;

    if (target->output && target->model.status == STATUS_NONE)
        return check_built(control_lacks(&reading.cause, &target->model, "status command"),
                           &reading.cause);
    if (target->output)
        return target_converse(target, put_poll, target);
    if (request_has(request, "watch"))
        return watch(target, request_number(request, "interval", 1) * 1000, json);
    reading = take_reading(target);
    show_reading(&reading, target, json);
    return reading.code;
}

const struct verb status_verb = {
    .name = "status",
    .summary = "Show the state of paper, cover, cutter and drawer",
    .details = "Reasons are CUPS's printer-state-reasons keywords. \"drawer\" is the level of the\n"
               "drawer's switch: whether high means open or closed depends on the drawer.\n"
               "Exit codes: 0 ready or printing, 4 unreachable, 5 stopped, 6 unknown.\n",
    .examples = "  escposctl status -d till\n"
                "  escposctl status --json --watch --device escpos://192.168.1.50\n",
    .flags = (const struct flag[]){{"watch", .help = "go on, and show each change"},
                                   {"interval", "SECONDS", "how often --watch asks (default: 1)",
                                    0.1, 3600, .fraction = true},
                                   {0}},
    .needs = NEEDS_PRINTER,
    .run = run_status,
};
