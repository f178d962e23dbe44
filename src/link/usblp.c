/* /dev/usb/lpN, the kernel's own driver for USB printers. */
#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "link/device.h"
#include "link/device_id.h"

/* No header has these; drivers/usb/class/usblp.c describes them. */
#define LPIOC_GET_DEVICE_ID(size) _IOC(_IOC_READ, 'P', 1, size)
#define LPIOC_GET_PROTOCOLS(size) _IOC(_IOC_READ, 'P', 2, size)
#define LPIOC_SOFT_RESET _IOC(_IOC_NONE, 'P', 7, 0)

enum {
    ONE_WAY_PROTOCOL = 1,
    WRITE_LIMIT = 2048
};

static enum link_result usblp_write(struct link *link, const void *data, size_t size, size_t *count,
                                    struct error *error)
{
    struct device_link *device = device_link_of(link);
    ssize_t returned = write(device->fd, data, size < WRITE_LIMIT ? size : WRITE_LIMIT);

    /* This is how the driver says that the printer is out of paper. */
    if (returned < 0 && errno == ENOSPC)
        return LINK_OK;
    if (returned > 0)
        device->last_write = (size_t)returned;
    return stream_result(returned, count, error);
}

static enum link_result usblp_read(struct link *link, void *data, size_t size, size_t *count,
                                   struct error *error)
{
    struct device_link *device = device_link_of(link);

    if (!link->traits.two_way || clock_now_ms() < device->next_read)
        return LINK_OK;

    /* Here 0 is an empty reply and EIO a failed one; an unplugged printer gives ENODEV. */
    ssize_t returned = read(device->fd, data, size);

    if (returned < 0 && errno == EIO)
        returned = 0;
    if (returned >= 0)
        device->next_read = clock_now_ms() + (returned ? USB_REST_MS : USB_REST_EMPTY_MS);
    return stream_result(returned, count, error);
}

static enum link_result usblp_wait(struct link *link, struct link_wait *wait, struct error *error)
{
    struct device_link *device = device_link_of(link);
    int64_t rest_ms = device->next_read - clock_now_ms();

    if (link->traits.two_way && rest_ms <= 0)
        return stream_wait(device->fd, wait->wanted, wait, -1, error);
    return stream_wait(device->fd, wait->wanted & LINK_WRITABLE, wait,
                       rest_ms > 0 ? (int)rest_ms : -1, error);
}

/* The driver has one transfer under way at a time, and is writable when that is done. */
static size_t usblp_unsent(struct link *link)
{
    struct device_link *device = device_link_of(link);
    struct pollfd own = {.fd = device->fd, .events = POLLOUT};

    if (poll(&own, 1, 0) > 0 && own.revents == POLLOUT)
        device->last_write = 0;
    return device->last_write;
}

static bool usblp_device_id(struct link *link, struct device_id *id)
{
    uint8_t reply[DEVICE_ID_SIZE] = {0};

    return ioctl(device_link_of(link)->fd, LPIOC_GET_DEVICE_ID(sizeof(reply)), reply) == 0 &&
           device_id_parse_reply(id, reply, sizeof(reply));
}

static bool usblp_soft_reset(struct link *link)
{
    return ioctl(device_link_of(link)->fd, LPIOC_SOFT_RESET) == 0;
}

static void usblp_close(struct link *link)
{
    close(device_link_of(link)->fd);
}

static const struct link_ops usblp_ops = {
    .open = device_link_open,
    .write = usblp_write,
    .read = usblp_read,
    .wait = usblp_wait,
    .unsent = usblp_unsent,
    .close = usblp_close,
    .free = device_link_free,
    .device_id = usblp_device_id,
    .soft_reset = usblp_soft_reset,
};

enum link_result usblp_start(struct device_link *device, struct error *error)
{
    struct {
        int current;
        int supported;
    } protocols = {0};

    if (ioctl(device->fd, LPIOC_GET_PROTOCOLS(sizeof(protocols)), &protocols) < 0) {
        error_set(error, "Cannot set up %s: %s", device->settings.path, strerror(errno));
        return LINK_ABSENT;
    }
    device->last_write = 0;
    device->link.ops = &usblp_ops;
    device->link.traits = (struct link_traits){
        .two_way = protocols.current != ONE_WAY_PROTOCOL,
        .flow_control = true,
    };
    return LINK_OK;
}
