#include "status/dialect.h"

enum {
    /* On line, errors and paper. Bit 0, the drawer, is reserved on some models. */
    AUTOMATIC_ITEMS = 0x0e
};

static enum mark_kind escpos_mark(const struct model *model)
{
    if (model->status == STATUS_PROCESS_ID)
        return MARK_PROCESS_ID;
    if (model->status != STATUS_REALTIME)
        return MARK_PAPER;

    /* GS I waits its turn too. A model that has GS r and is set to do without gets neither. */
    bool stands_in = model_has(model, CMD_SEND_ID) && !model_has(model, CMD_SEND_STATUS);
    return stands_in ? MARK_IDENTITY : MARK_POLL;
}

struct dialect dialect_of_model(const struct model *model)
{
    switch (model ? model->status : STATUS_PROBE) {
    case STATUS_NONE:
        return (struct dialect){.poll = POLL_NONE};
    case STATUS_PROBE:
        return (struct dialect){.poll = POLL_PROBE};
    case STATUS_FRAMES:
        return (struct dialect){.poll = POLL_FRAMES};
    case STATUS_STAR:
        return (struct dialect){.poll = POLL_STAR, .mark = MARK_ETB, .automatic = true};
    default:
        return (struct dialect){
            .poll = POLL_REALTIME,
            .mark = escpos_mark(model),
            .automatic = model->status != STATUS_BUSY_BITS && model_has(model, CMD_AUTO_STATUS),
            .busy_bit = model->status == STATUS_BUSY_BITS,
        };
    }
}

/*
 * A printer drops the two bytes of a GS command that it lacks, and the parameters of GS r and
 * GS a are control codes that print nothing. GS ( H has printable ones, so it is never tried.
 */
struct dialect dialect_guess(enum poll_kind poll)
{
    if (poll == POLL_REALTIME)
        return (struct dialect){poll, MARK_PAPER, .automatic = true, .guessed = true};
    if (poll == POLL_STAR)
        return (struct dialect){poll, MARK_ETB, .automatic = true, .guessed = true};
    return (struct dialect){.poll = poll};
}

void dialect_put_poll(const struct dialect *dialect, struct sink *out)
{
    switch (dialect->poll) {
    case POLL_NONE:
        break;
    case POLL_PROBE:
    case POLL_FRAMES:
        SINK_PUT(out, DLE, EOT, 1);
        break;
    case POLL_REALTIME:
        SINK_PUT(out, DLE, EOT, 1, DLE, EOT, 2, DLE, EOT, 3, DLE, EOT, 4);
        break;
    case POLL_STAR:
        SINK_PUT(out, ESC, ACK, 1);
        break;
    }
}

void dialect_put_mark(const struct dialect *dialect, const uint8_t tag[DIALECT_TAG_LENGTH],
                      struct sink *out)
{
    switch (dialect->mark) {
    case MARK_POLL:
        dialect_put_poll(dialect, out);
        break;
    case MARK_PAPER:
        SINK_PUT(out, GS, 'r', 1);
        break;
    case MARK_IDENTITY:
        SINK_PUT(out, GS, 'I', 1);
        break;
    case MARK_PROCESS_ID:
        SINK_PUT(out, GS, '(', 'H', 2 + DIALECT_TAG_LENGTH, 0, '0', '0');
        sink_put(out, tag, DIALECT_TAG_LENGTH);
        break;
    case MARK_ETB:
        SINK_PUT(out, ETB);
        break;
    }
}

void dialect_put_automatic(const struct dialect *dialect, bool on, struct sink *out)
{
    if (!dialect->automatic)
        return;
    if (dialect->poll == POLL_STAR)
        SINK_PUT(out, ESC, RS, 'a', on);
    else
        SINK_PUT(out, GS, 'a', on ? AUTOMATIC_ITEMS : 0);
}
