#include "channel.h"

#include <string.h>
#include <sys/stat.h>

#include "cups/log.h"
#include "link/device_id.h"

#define WRITE_SECONDS 1.0

enum {
    BACK_CHANNEL_FD = 3,
    REQUEST_SIZE = 2048,
};

void channel_init(struct channel *channel)
{
    struct stat back, side;

    *channel = (struct channel){
        .has_back = fstat(BACK_CHANNEL_FD, &back) == 0 && S_ISFIFO(back.st_mode),
        .has_side = fstat(CUPS_SC_FD, &side) == 0 && S_ISSOCK(side.st_mode),
    };
}

void channel_relay(const struct channel *channel, const uint8_t *bytes, size_t length)
{
    if (channel->has_back && cupsBackChannelWrite((const char *)bytes, length, 0) < 0)
        log_line("DEBUG2", "No filter took %zu bytes from the printer", length);
}

static void answer(struct channel *channel, cups_sc_status_t status, const char *data,
                   size_t length)
{
    if (cupsSideChannelWrite(channel->waiting, status, data, length, WRITE_SECONDS) < 0)
        log_debug("Cannot answer on the side channel");
    channel->waiting = CUPS_SC_CMD_NONE;
}

static void answer_byte(struct channel *channel, char byte)
{
    answer(channel, CUPS_SC_STATUS_OK, &byte, 1);
}

static char state_bits(const struct printer_state *state)
{
    const unsigned empty = REASON_BIT(REASON_MEDIA_EMPTY), low = REASON_BIT(REASON_MEDIA_LOW);
    unsigned errors = state->reasons & ~(empty | low | REASON_BIT(REASON_OFFLINE));

    return (state_is_stopped(state) ? CUPS_SC_STATE_OFFLINE : CUPS_SC_STATE_ONLINE) |
           (state->printing ? CUPS_SC_STATE_BUSY : 0) | (errors ? CUPS_SC_STATE_ERROR : 0) |
           (state->reasons & low ? CUPS_SC_STATE_MEDIA_LOW : 0) |
           (state->reasons & empty ? CUPS_SC_STATE_MEDIA_EMPTY : 0);
}

static void answer_state(struct channel *channel, const struct delivery_view *view)
{
    if (view->state.known)
        answer_byte(channel, state_bits(&view->state));
    else if (view->settled)
        answer(channel, CUPS_SC_STATUS_NO_RESPONSE, NULL, 0);
    else if (!view->connected && view->obstacle)
        answer_byte(channel, CUPS_SC_STATE_OFFLINE);
}

static void answer_device_id(struct channel *channel, struct link *link)
{
    struct device_id id;

    if (link_device_id(link, &id))
        answer(channel, CUPS_SC_STATUS_OK, id.text, strlen(id.text));
    else
        answer(channel, CUPS_SC_STATUS_NOT_IMPLEMENTED, NULL, 0);
}

static void try_to_answer(struct channel *channel, const struct delivery_view *view,
                          struct link *link, const struct input *input)
{
    /* The filter wrote its data before its request, but the view may be older than either. */
    bool drained = view->drained && !input_has_bytes(input);

    switch (channel->waiting) {
    case CUPS_SC_CMD_GET_CONNECTED:
        answer_byte(channel, view->connected ? CUPS_SC_CONNECTED : CUPS_SC_NOT_CONNECTED);
        break;
    case CUPS_SC_CMD_GET_STATE:
        answer_state(channel, view);
        break;
    case CUPS_SC_CMD_GET_BIDI:
        if (view->connected)
            answer_byte(channel,
                        link->traits.two_way ? CUPS_SC_BIDI_SUPPORTED : CUPS_SC_BIDI_NOT_SUPPORTED);
        break;
    case CUPS_SC_CMD_GET_DEVICE_ID:
        if (view->connected)
            answer_device_id(channel, link);
        break;
    case CUPS_SC_CMD_DRAIN_OUTPUT:
        if (drained)
            answer(channel, CUPS_SC_STATUS_OK, NULL, 0);
        break;
    case CUPS_SC_CMD_SOFT_RESET:
        /* Any sooner, the rest of a command would reach a printer that has forgotten its start. */
        if (drained)
            answer(channel,
                   link_soft_reset(link) ? CUPS_SC_STATUS_OK : CUPS_SC_STATUS_NOT_IMPLEMENTED, NULL,
                   0);
        break;
    default:
        answer(channel, CUPS_SC_STATUS_NOT_IMPLEMENTED, NULL, 0);
    }
}

/* A new request replaces a waiting one, whose sender has given up. */
static void take_request(struct channel *channel)
{
    struct pollfd side = {.fd = CUPS_SC_FD, .events = POLLIN};
    cups_sc_command_t command = CUPS_SC_CMD_NONE;
    cups_sc_status_t status = CUPS_SC_STATUS_NONE;
    char data[REQUEST_SIZE];
    int length = sizeof(data);

    if (poll(&side, 1, 0) <= 0)
        return;
    if (cupsSideChannelRead(&command, &status, data, &length, 0) == 0)
        channel->waiting = command;
    else if (side.revents & (POLLHUP | POLLERR | POLLNVAL))
        channel->has_side = false;
}

int channel_serve(struct channel *channel, const struct delivery_view *view, struct link *link,
                  const struct input *input)
{
    if (channel->has_side)
        take_request(channel);
    if (channel->has_side && channel->waiting != CUPS_SC_CMD_NONE)
        try_to_answer(channel, view, link, input);
    return channel->has_side ? CUPS_SC_FD : -1;
}
