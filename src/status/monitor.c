#include "status/monitor.h"

#include <string.h>

#include "status/clock.h"

/* How long the rest of a reply may take. A probe has to wait this out to recognise a Star. */
#define REPLY_GAP SECONDS(2)
#define PROBE_GAP MILLISECONDS(150)

enum {
    PROCESS_ID_REPLY = 0x22,
    STAR_ETB_DONE = 0x02,
    STAR_ETB_MODULUS = 32,
    STAR_LONGEST_WRAP = 2,
};

bool monitor_is_ignored(const struct monitor *monitor)
{
    return monitor->has_spoken && monitor->polls_open && monitor->grouped == 0;
}

static void set_dialect(struct monitor *monitor, struct dialect dialect)
{
    monitor->dialect = dialect;
    monitor->parser.star = dialect.poll == POLL_STAR;
}

void monitor_init(struct monitor *monitor, const struct model *model, unsigned seed)
{
    *monitor = (struct monitor){.tag = seed, .etb_count = -1};
    set_dialect(monitor, dialect_of_model(model));
}

void monitor_forget_marks(struct monitor *monitor)
{
    monitor->marks_answered = monitor->marks_asked;
    monitor->polls_open = 0;
    monitor->tag++;
}

void monitor_restart(struct monitor *monitor)
{
    monitor_forget_marks(monitor);
    monitor->state = (struct printer_state){0};
    monitor->volunteering = monitor->wants_automatic = false;
    monitor->parser.open.length = 0;
    monitor->etb_count = -1;
    monitor->job.realtime_open = monitor->job.realtime_ahead = 0;
}

void monitor_do_without_marks(struct monitor *monitor)
{
    monitor_forget_marks(monitor);
    monitor->dialect.mark = MARK_POLL;
}

static void make_tag(const struct monitor *monitor, uint8_t tag[DIALECT_TAG_LENGTH])
{
    for (unsigned i = 0; i < DIALECT_TAG_LENGTH; i++)
        tag[i] = '0' + (monitor->tag >> 6 * i & 0x3f);
}

static void open_mark(struct monitor *monitor, bool jobs_own)
{
    uint64_t bit = UINT64_C(1) << monitor->marks_asked++ % 64;

    monitor->job.marks = jobs_own ? monitor->job.marks | bit : monitor->job.marks & ~bit;
}

/* Closes the oldest open mark. Returns whether there was one, and it was ours. */
static bool close_mark(struct monitor *monitor)
{
    if (monitor->marks_answered == monitor->marks_asked)
        return false;
    monitor->marks_work = true;
    return !(monitor->job.marks >> monitor->marks_answered++ % 64 & 1);
}

static bool marks_are_bytes(const struct monitor *monitor)
{
    return monitor->dialect.mark == MARK_PAPER || monitor->dialect.mark == MARK_IDENTITY;
}

void monitor_put_poll(struct monitor *monitor, struct sink *out)
{
    /* If the last poll is still open, replies have been lost, and the count starts afresh. */
    monitor->job.realtime_ahead = monitor->polls_open ? 0 : monitor->job.realtime_open;
    monitor->job.realtime_open = 0;
    monitor->grouped = 0;
    monitor->polls_open++;
    if (monitor->dialect.mark == MARK_POLL)
        open_mark(monitor, false);
    dialect_put_poll(&monitor->dialect, out);
}

void monitor_put_mark(struct monitor *monitor, struct sink *out)
{
    uint8_t tag[DIALECT_TAG_LENGTH];

    if (monitor->dialect.mark == MARK_POLL) {
        monitor_put_poll(monitor, out);
        return;
    }
    open_mark(monitor, false);
    make_tag(monitor, tag);
    dialect_put_mark(&monitor->dialect, tag, out);
}

void monitor_put_automatic(struct monitor *monitor, bool on, struct sink *out)
{
    monitor->wants_automatic = on;
    monitor->volunteering &= on;
    dialect_put_automatic(&monitor->dialect, on, out);
}

void monitor_note_command(struct monitor *monitor, enum command command, const uint8_t *bytes)
{
    bool in_turn = command == CMD_SEND_STATUS || command == CMD_SEND_DRAWER ||
                   command == CMD_SEND_PAPER || (command == CMD_SEND_ID && bytes[2] % '0' <= 3);

    if ((in_turn && marks_are_bytes(monitor)) ||
        (command == CMD_STAR_ETB && monitor->dialect.mark == MARK_ETB))
        open_mark(monitor, true);
    else if (command == CMD_RT_STATUS)
        monitor->job.realtime_open++;
    else if (command == CMD_AUTO_STATUS)
        monitor->job.automatic = bytes[2] != 0;
    else if (command == CMD_STAR_AUTO_STATUS || command == CMD_STAR_STATUS)
        monitor->job.automatic = true;
}

static void close_poll(struct monitor *monitor)
{
    monitor->reports++;
    monitor->has_spoken = true;
    if (monitor->dialect.mark == MARK_POLL) {
        monitor->polls_open -= monitor->polls_open > 0;
        close_mark(monitor);
    } else {
        monitor->polls_open = 0;
    }
}

static void take_group(struct monitor *monitor)
{
    struct printer_state *state = &monitor->state;
    bool had_given_up = state->gave_up || !state->known;

    if (!monitor->group_is_stale || !state->known)
        state_take_realtime(state, monitor->group);

    /* The bit outlasts its cause, so by itself it may be old news. */
    if (state->gave_up && (!had_given_up || state->reasons & REASON_BIT(REASON_MEDIA_EMPTY)))
        monitor->discards++;

    /* Where bit 6 is undefined it might be stuck at 1. Once seen at 0, it is safe to wait on. */
    if (monitor->dialect.guessed && !state->printing)
        monitor->dialect.busy_bit = true;
    state->printing &= monitor->dialect.busy_bit;
    close_poll(monitor);
}

static bool take_realtime(struct monitor *monitor, uint8_t byte)
{
    if (monitor->job.realtime_ahead) {
        monitor->job.realtime_ahead--;
        return false;
    }
    if (!monitor->polls_open) {
        monitor->job.realtime_open -= monitor->job.realtime_open > 0;
        return false;
    }
    monitor->group_is_stale &= monitor->grouped > 0;
    monitor->group[monitor->grouped++] = byte;
    if (monitor->grouped == sizeof(monitor->group)) {
        monitor->grouped = 0;
        take_group(monitor);
    }
    return true;
}

static void take_automatic(struct monitor *monitor, const struct reply *report)
{
    unsigned before = monitor->state.reasons;

    state_take_automatic(&monitor->state, report->bytes);
    monitor->group_is_stale |= monitor->state.reasons != before;
    monitor->volunteering = monitor->wants_automatic;
}

/* How many ETBs the printer has run since its last frame. */
static unsigned count_etbs(struct monitor *monitor, const struct reply *frame)
{
    uint8_t packed = frame->length > STAR_FRAME_MIN ? frame->bytes[7] : 0;
    int count = (packed >> 1 & 0x07) | (packed >> 2 & 0x18), before = monitor->etb_count;
    unsigned step = (count - before + STAR_ETB_MODULUS) % STAR_ETB_MODULUS;
    bool done = frame->bytes[2] & STAR_ETB_DONE;

    monitor->etb_count = count;
    if (before < 0)
        return 0;

    /* Old firmware does not count, and a restarted printer counts from 0 again. */
    bool restarted = count < before && (step > STAR_LONGEST_WRAP || !done);
    if (step == 0 || restarted)
        return done;
    return step;
}

static void take_star_frame(struct monitor *monitor, const struct reply *frame)
{
    unsigned etbs = count_etbs(monitor, frame);

    state_take_star(&monitor->state, frame->bytes);
    for (unsigned i = 0; i < etbs && monitor->dialect.mark == MARK_ETB; i++)
        close_mark(monitor);
    monitor->volunteering |= etbs > 0 && monitor->wants_automatic;
    close_poll(monitor);
}

static bool is_our_process_id(const struct monitor *monitor, const struct reply *block)
{
    uint8_t tag[DIALECT_TAG_LENGTH];

    make_tag(monitor, tag);
    return monitor->dialect.mark == MARK_PROCESS_ID && block->length == 3 + sizeof(tag) &&
           block->bytes[1] == PROCESS_ID_REPLY && memcmp(block->bytes + 2, tag, sizeof(tag)) == 0;
}

/* The dialect that would answer the probe so. */
static enum poll_kind recognise(const struct reply *reply)
{
    switch (reply->kind) {
    case REPLY_REALTIME:
        return POLL_REALTIME;
    case REPLY_PAPER_PRESENT:
    case REPLY_PAPER_OUT:
        return POLL_FRAMES;
    case REPLY_NOISE:
        /* A Star ignores DLE and answers EOT, with what looks like the start of a GS a frame. */
        return reply->length == 1 && (reply->bytes[0] & 0xf3) == 0x10 ? POLL_STAR : POLL_PROBE;
    default:
        return POLL_PROBE;
    }
}

/* Returns whether the reply is used up. */
static bool take_probe_reply(struct monitor *monitor, const struct reply *reply)
{
    enum poll_kind poll = recognise(reply);

    if (poll == POLL_PROBE)
        return false;
    set_dialect(monitor, dialect_guess(poll));
    if (poll == POLL_FRAMES)
        return false;

    /* The answers to repeated probes may yet come. */
    monitor->job.realtime_open = monitor->polls_open ? monitor->polls_open - 1 : 0;
    monitor->polls_open = 0;
    monitor->reports++;
    monitor->has_spoken = true;
    close_mark(monitor);
    monitor->marks_work = false;
    return true;
}

/* Returns whether the reply was for the monitor alone. */
static bool take_reply(struct monitor *monitor, const struct reply *reply)
{
    monitor->has_spoken |= reply->kind == REPLY_REALTIME && monitor->polls_open;
    if (monitor->dialect.poll == POLL_PROBE && take_probe_reply(monitor, reply))
        return true;

    switch (reply->kind) {
    case REPLY_REALTIME:
        return monitor->dialect.poll == POLL_REALTIME && take_realtime(monitor, reply->bytes[0]);
    case REPLY_IN_TURN:
        return marks_are_bytes(monitor) && close_mark(monitor);
    case REPLY_BLOCK:
        return is_our_process_id(monitor, reply) && close_mark(monitor);
    case REPLY_AUTOMATIC:
        if (monitor->dialect.poll != POLL_REALTIME)
            return false;
        take_automatic(monitor, reply);
        return !monitor->job.automatic;
    case REPLY_STAR:
        take_star_frame(monitor, reply);
        return !monitor->job.automatic;
    case REPLY_PAPER_PRESENT:
    case REPLY_PAPER_OUT:
        if (monitor->dialect.poll != POLL_FRAMES)
            return false;
        state_take_paper(&monitor->state, reply->kind == REPLY_PAPER_PRESENT);
        monitor->discards += reply->kind == REPLY_PAPER_OUT;
        close_poll(monitor);
        return true;
    case REPLY_PRINTED:
        monitor->printed++;
        return true;
    case REPLY_FAILED:
        monitor->discards++;
        return true;
    default:
        monitor->noise += reply->kind == REPLY_NOISE;
        return false;
    }
}

bool monitor_take(struct monitor *monitor, const uint8_t **bytes, const uint8_t *end, int64_t now,
                  struct reply *reply)
{
    int64_t gap = monitor->dialect.poll == POLL_PROBE ? PROBE_GAP : REPLY_GAP;

    if (*bytes == end)
        return now - monitor->last_input >= gap && reply_abandon(&monitor->parser, reply) &&
               !take_reply(monitor, reply);

    monitor->last_input = now;
    while (reply_parse(&monitor->parser, bytes, end, reply))
        if (!take_reply(monitor, reply))
            return true;
    return false;
}
