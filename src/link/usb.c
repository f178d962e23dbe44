/* USB through libusb, with one transfer under way in each direction and no thread of ours. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/error.h"
#include "link/implementation.h"
#include "link/usb_claim.h"

enum {
    /* A whole number of packets at every speed, and at least one. */
    TRANSFER_SIZE = 2048,
    REST_AFTER_FAILURE_MS = 250,
};

struct pipe {
    struct libusb_transfer *transfer;
    int idle;
    bool unexamined; /* A transfer was submitted, and its outcome has not been looked at. */
    uint8_t bytes[TRANSFER_SIZE];
};

struct usb_link {
    struct link link;
    struct uri_usb address;
    struct usb_claim claim;
    bool was_open;
    int failure; /* An errno value, once the link is lost. */
    struct pipe out, in;
    size_t taken, received; /* Of in.bytes. */
    int64_t next_read;
};

static struct usb_link *usb_of(struct link *link)
{
    return (struct usb_link *)link;
}

static void LIBUSB_CALL on_completion(struct libusb_transfer *transfer)
{
    ((struct pipe *)transfer->user_data)->idle = true;
}

static void submit(struct usb_link *usb, struct pipe *pipe, uint8_t endpoint, size_t size)
{
    libusb_fill_bulk_transfer(pipe->transfer, usb->claim.handle, endpoint, pipe->bytes, (int)size,
                              on_completion, pipe, 0);

    int code = libusb_submit_transfer(pipe->transfer);

    if (code < 0) {
        usb->failure = code == LIBUSB_ERROR_NO_DEVICE ? ENODEV : EIO;
        return;
    }
    pipe->idle = false;
    pipe->unexamined = true;
}

/* The kernel ends a cancelled transfer at once, whatever the printer does. */
static void cancel(struct usb_link *usb, struct pipe *pipe)
{
    if (!pipe->idle)
        (void)libusb_cancel_transfer(pipe->transfer);
    while (!pipe->idle)
        (void)libusb_handle_events_completed(usb->claim.context, &pipe->idle);
}

/* True once for each transfer that has ended. */
static bool has_ended(struct usb_link *usb, struct pipe *pipe)
{
    if (!pipe->idle || !pipe->unexamined)
        return false;
    pipe->unexamined = false;
    if (pipe->transfer->status == LIBUSB_TRANSFER_NO_DEVICE)
        usb->failure = ENODEV;
    if (pipe->transfer->status == LIBUSB_TRANSFER_STALL)
        (void)libusb_clear_halt(usb->claim.handle, pipe->transfer->endpoint);
    return true;
}

static void examine_write(struct usb_link *usb)
{
    if (has_ended(usb, &usb->out) && !usb->failure &&
        usb->out.transfer->status != LIBUSB_TRANSFER_COMPLETED)
        usb->failure = EIO;
}

/* A printer whose replies fail can still print, so that alone does not lose the link. */
static void examine_read(struct usb_link *usb)
{
    if (!has_ended(usb, &usb->in))
        return;

    bool completed = usb->in.transfer->status == LIBUSB_TRANSFER_COMPLETED;

    usb->taken = 0;
    usb->received = completed ? (size_t)usb->in.transfer->actual_length : 0;
    if (completed)
        usb->next_read = clock_now_ms() + (usb->received ? USB_REST_MS : USB_REST_EMPTY_MS);
    else
        usb->next_read = clock_now_ms() + REST_AFTER_FAILURE_MS;
}

static bool is_resting(const struct usb_link *usb)
{
    return usb->link.traits.two_way && usb->in.idle && usb->taken == usb->received && !usb->failure;
}

static void advance(struct usb_link *usb)
{
    const struct usb_channel *channel = &usb->claim.device.channel;
    int code =
        libusb_handle_events_timeout_completed(usb->claim.context, &(struct timeval){0}, NULL);

    if (code < 0 && code != LIBUSB_ERROR_INTERRUPTED)
        usb->failure = EIO;
    examine_write(usb);
    examine_read(usb);
    /* One packet at a time: a longer read would not end on a reply that fills its last packet. */
    if (is_resting(usb) && clock_now_ms() >= usb->next_read)
        submit(usb, &usb->in, channel->in, channel->in_packet);
}

static enum link_result outcome(const struct usb_link *usb, struct error *error)
{
    return usb->failure ? link_lost(usb->failure, error) : LINK_OK;
}

static enum link_result usb_write(struct link *link, const void *data, size_t size, size_t *count,
                                  struct error *error)
{
    struct usb_link *usb = usb_of(link);

    advance(usb);
    if (usb->failure || !usb->out.idle)
        return outcome(usb, error);
    size = MIN(size, sizeof(usb->out.bytes));
    memcpy(usb->out.bytes, data, size);
    submit(usb, &usb->out, usb->claim.device.channel.out, size);
    *count = usb->failure ? 0 : size;
    return outcome(usb, error);
}

static enum link_result usb_read(struct link *link, void *data, size_t size, size_t *count,
                                 struct error *error)
{
    struct usb_link *usb = usb_of(link);

    advance(usb);
    *count = MIN(size, usb->received - usb->taken);
    memcpy(data, usb->in.bytes + usb->taken, *count);
    usb->taken += *count;
    return *count ? LINK_OK : outcome(usb, error);
}

static unsigned readiness(const struct usb_link *usb)
{
    unsigned ready = usb->taken < usb->received ? LINK_READABLE : 0;

    return usb->out.idle && !usb->failure ? ready | LINK_WRITABLE : ready;
}

static enum link_result await_events(struct usb_link *usb, struct link_wait *wait, int limit_ms,
                                     struct error *error)
{
    const struct libusb_pollfd **theirs = libusb_get_pollfds(usb->claim.context);
    /* The node hangs up when the printer is unplugged, with or without a transfer under way. */
    struct pollfd own[LINK_OWN_MAX_FDS] = {{.fd = usb->claim.fd, .events = POLLOUT}};
    size_t count = 1;

    if (!theirs)
        return link_lost(ENOMEM, error);
    for (size_t i = 0; theirs[i] && count < ARRAY_SIZE(own); i++)
        own[count++] = (struct pollfd){.fd = theirs[i]->fd, .events = theirs[i]->events};
    libusb_free_pollfds(theirs);

    enum link_result result = link_poll(wait, own, count, limit_ms, error);

    if (own[0].revents & (POLLHUP | POLLERR))
        usb->failure = ENODEV;
    return result;
}

static enum link_result usb_wait(struct link *link, struct link_wait *wait, struct error *error)
{
    struct usb_link *usb = usb_of(link);
    int limit_ms = -1;

    advance(usb);
    if (usb->failure || (readiness(usb) & wait->wanted)) {
        limit_ms = 0;
    } else if (is_resting(usb)) {
        int64_t rest_ms = usb->next_read - clock_now_ms();

        limit_ms = (int)MAX(rest_ms, 0);
    }
    if (await_events(usb, wait, limit_ms, error) != LINK_OK)
        return LINK_LOST;
    advance(usb);
    wait->ready = readiness(usb) & wait->wanted;
    return wait->ready ? LINK_OK : outcome(usb, error);
}

static size_t usb_unsent(struct link *link)
{
    struct usb_link *usb = usb_of(link);

    advance(usb);
    return usb->out.idle ? 0 : (size_t)usb->out.transfer->length;
}

static bool usb_device_id(struct link *link, struct device_id *id)
{
    struct usb_claim *claim = &usb_of(link)->claim;

    usb_claim_device_id(claim, id);
    return usb_device_complete_id(&claim->device, id);
}

static bool usb_soft_reset(struct link *link)
{
    return usb_claim_soft_reset(&usb_of(link)->claim);
}

static void usb_close(struct link *link)
{
    struct usb_link *usb = usb_of(link);

    cancel(usb, &usb->out);
    cancel(usb, &usb->in);
    libusb_free_transfer(usb->out.transfer);
    libusb_free_transfer(usb->in.transfer);
    usb_claim_release(&usb->claim);
}

static enum link_result usb_open(struct link *link, int timeout_ms, struct error *error)
{
    struct usb_link *usb = usb_of(link);
    struct usb_device device;
    enum link_result result = usb_device_find(&device, &usb->address, error);

    (void)timeout_ms;
    if (result == LINK_OK)
        result = usb_claim_take(&usb->claim, &device, USB_CLAIM_TO_PRINT, usb->was_open, error);
    if (result != LINK_OK)
        return result;
    usb->was_open = true;
    usb->failure = 0;
    usb->taken = usb->received = 0;
    usb->out = (struct pipe){.transfer = libusb_alloc_transfer(0), .idle = true};
    usb->in = (struct pipe){.transfer = libusb_alloc_transfer(0), .idle = true};
    if (!usb->out.transfer || !usb->in.transfer) {
        usb_close(link);
        error_set(error, "Out of memory");
        return LINK_ABSENT;
    }
    link->traits = (struct link_traits){.two_way = device.channel.in != 0, .flow_control = true};
    return LINK_OK;
}

static void usb_free(struct link *link)
{
    free(link);
}

static const struct link_ops usb_ops = {
    .open = usb_open,
    .write = usb_write,
    .read = usb_read,
    .wait = usb_wait,
    .unsent = usb_unsent,
    .close = usb_close,
    .free = usb_free,
    .device_id = usb_device_id,
    .soft_reset = usb_soft_reset,
};

struct link *usb_link_new(const struct uri_usb *address)
{
    struct usb_link *usb = calloc(1, sizeof(*usb));

    if (!usb)
        return NULL;
    usb->link.ops = &usb_ops;
    usb->address = *address;
    return &usb->link;
}
