/* The kernel's termios2 takes any baud rate. It cannot be used together with <termios.h>. */
#include <asm/termbits.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/error.h"
#include "link/device.h"

enum {
    XON = 0x11,
    XOFF = 0x13,
    /* poll() calls a port writable while the kernel holds fewer bytes than this. */
    QUEUE_LOW_WATER = 256,
    /* Above that, we queue what the line carries in this part of a second. */
    QUEUE_PARTS = 20,
    /* What may still arrive after the printer has lowered its DTR, beside the port's FIFO. */
    DSR_CHUNK = 32,
    DSR_CHECK_MS = 2,
    DSR_LOW_CHECK_MS = 20,
    BAUD_TOLERANCE_PERCENT = 3,
};

/* Rates that have a name go by it, so that stty and old drivers understand them. */
static tcflag_t baud_flag(unsigned baud)
{
    static const struct {
        unsigned baud;
        tcflag_t flag;
    } named[] = {
        {1200, B1200},     {2400, B2400},     {4800, B4800},     {9600, B9600},
        {19200, B19200},   {38400, B38400},   {57600, B57600},   {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600},
    };

    for (size_t i = 0; i < sizeof(named) / sizeof(named[0]); i++)
        if (named[i].baud == baud)
            return named[i].flag;
    return BOTHER;
}

/*
 * Every field is set, since a port keeps what its last user left. IXANY stays off, or a status
 * byte would end an XOFF; so does IXOFF, or our own XOFF could land inside a picture.
 */
static void describe_line(struct termios2 *line, const struct uri_device *settings)
{
    static const tcflag_t parities[] = {
        [PARITY_NONE] = 0,
        [PARITY_EVEN] = PARENB,
        [PARITY_ODD] = PARENB | PARODD,
        [PARITY_SPACE] = PARENB | CMSPAR,
        [PARITY_MARK] = PARENB | CMSPAR | PARODD,
    };

    *line = (struct termios2){
        .c_iflag = IGNBRK,
        .c_cflag = CREAD | CLOCAL | baud_flag(settings->baud) | parities[settings->parity],
        .c_cc = {[VMIN] = 1, [VSTART] = XON, [VSTOP] = XOFF},
        .c_ispeed = settings->baud,
        .c_ospeed = settings->baud,
    };
    line->c_cflag |= settings->bits == 7 ? CS7 : CS8;
    if (settings->stop == 2)
        line->c_cflag |= CSTOPB;
    if (settings->parity != PARITY_NONE)
        line->c_iflag |= INPCK | IGNPAR;
    if (settings->flow == FLOW_SOFT)
        line->c_iflag |= IXON;
    if (settings->flow == FLOW_HARD)
        line->c_cflag |= CRTSCTS;
}

static bool printer_is_ready(const struct device_link *device)
{
    int lines = 0;

    /* If the port has gone, the write that follows will say so. */
    return ioctl(device->fd, TIOCMGET, &lines) < 0 || (lines & TIOCM_DSR);
}

/* How many more bytes we give the kernel now. */
static size_t room(const struct device_link *device)
{
    size_t queued = stream_unsent(device->fd);
    size_t limit = QUEUE_LOW_WATER + device->link.traits.bytes_per_second / QUEUE_PARTS;

    if (device->watches_dsr)
        return queued == 0 && printer_is_ready(device) ? DSR_CHUNK : 0;
    return queued < limit ? limit - queued : 0;
}

static enum link_result serial_write(struct link *link, const void *data, size_t size,
                                     size_t *count, struct error *error)
{
    struct device_link *device = device_link_of(link);
    size_t limit = room(device);

    if (limit == 0)
        return LINK_OK;
    return stream_result(write(device->fd, data, size < limit ? size : limit), count, error);
}

static enum link_result serial_read(struct link *link, void *data, size_t size, size_t *count,
                                    struct error *error)
{
    return stream_read(device_link_of(link)->fd, data, size, count, error);
}

static enum link_result serial_wait(struct link *link, struct link_wait *wait, struct error *error)
{
    struct device_link *device = device_link_of(link);

    if (!device->watches_dsr || !(wait->wanted & LINK_WRITABLE) || room(device))
        return stream_wait(device->fd, wait->wanted, wait, -1, error);
    return stream_wait(device->fd, wait->wanted & LINK_READABLE, wait,
                       stream_unsent(device->fd) ? DSR_CHECK_MS : DSR_LOW_CHECK_MS, error);
}

static size_t serial_unsent(struct link *link)
{
    return stream_unsent(device_link_of(link)->fd);
}

static enum link_result serial_finish(struct link *link, int timeout_ms, struct error *error)
{
    enum link_result result = link_drain(link, timeout_ms, error);

    /* Bluetooth calls bytes sent while they are on their way, and drops them at the close. */
    if (result == LINK_OK && device_link_of(link)->kind == DEVICE_RFCOMM)
        link_linger(link);
    return result;
}

/*
 * close() waits half a minute for bytes that a stalled printer holds back. USB adapters cannot
 * flush theirs, so those are let through.
 */
static void abandon_unsent(int fd)
{
    struct termios2 line;

    if (!stream_unsent(fd) || (ioctl(fd, TCFLSH, TCOFLUSH) == 0 && !stream_unsent(fd)))
        return;
    if (ioctl(fd, TCGETS2, &line) == 0) {
        line.c_iflag &= ~(tcflag_t)IXON;
        line.c_cflag &= ~(tcflag_t)CRTSCTS;
        (void)ioctl(fd, TCSETS2, &line);
    }
}

/* The port stays raw: with its old settings it would echo the printer's status back to it. */
static void serial_close(struct link *link)
{
    int fd = device_link_of(link)->fd;

    abandon_unsent(fd);
    (void)ioctl(fd, TIOCNXCL);
    close(fd);
}

static const struct link_ops serial_ops = {
    .open = device_link_open,
    .write = serial_write,
    .read = serial_read,
    .wait = serial_wait,
    .unsent = serial_unsent,
    .close = serial_close,
    .free = device_link_free,
    .finish = serial_finish,
};

static enum link_result set_line(struct device_link *device, struct error *error)
{
    const struct uri_device *settings = &device->settings;
    struct termios2 line;

    describe_line(&line, settings);
    if (ioctl(device->fd, TCSETS2, &line) < 0 || ioctl(device->fd, TCGETS2, &line) < 0 ||
        ioctl(device->fd, TCFLSH, TCIFLUSH) < 0) {
        error_set(error, "Cannot set up %s: %s", settings->path, strerror(errno));
        return LINK_ABSENT;
    }
    /* A driver does not fail on what it cannot do; it does something else. */
    if (llabs((long long)line.c_ospeed - settings->baud) * 100 >
        (long long)settings->baud * BAUD_TOLERANCE_PERCENT) {
        error_set(error, "%s cannot run at %u baud", settings->path, settings->baud);
        return LINK_REFUSED;
    }
    device->link.traits.flow_control = (line.c_iflag & IXON) || (line.c_cflag & CRTSCTS);
    return LINK_OK;
}

static unsigned line_speed(const struct uri_device *settings)
{
    unsigned frame = 1 + settings->bits + (settings->parity != PARITY_NONE) + settings->stop;

    return settings->baud / frame;
}

/* Says that we are ready for replies. False if the port has no modem lines. */
static bool raise_modem_lines(int fd)
{
    int lines = TIOCM_DTR | TIOCM_RTS;

    return ioctl(fd, TIOCMBIS, &lines) == 0 && ioctl(fd, TIOCMGET, &lines) == 0;
}

enum link_result serial_start(struct device_link *device, struct error *error)
{
    struct link_traits *traits = &device->link.traits;
    int taken = 0;

    /* The kernel lets root open a port that is taken. */
    if (ioctl(device->fd, TIOCGEXCL, &taken) == 0 && taken) {
        error_set(error, "%s is in use by another program", device->settings.path);
        return LINK_BUSY;
    }

    enum link_result result = set_line(device, error);

    if (result != LINK_OK)
        return result;
    /* A pty would stay shut if we were killed, since its master keeps it alive. */
    if (device->kind != DEVICE_PTY)
        (void)ioctl(device->fd, TIOCEXCL);

    device->watches_dsr = raise_modem_lines(device->fd) && device->settings.flow == FLOW_DTRDSR;
    traits->flow_control = traits->flow_control || device->watches_dsr;
    traits->two_way = true;
    traits->bytes_per_second = device->kind == DEVICE_RFCOMM ? 0 : line_speed(&device->settings);
    device->link.ops = &serial_ops;
    return LINK_OK;
}
