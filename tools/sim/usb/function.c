#include "sim/usb/function.h"

#include <endian.h>
#include <fcntl.h>
#include <linux/usb/functionfs.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/io.h"
#include "lang/sink.h"

enum {
    GET_DEVICE_ID = 0,
    GET_PORT_STATUS = 1,
    SOFT_RESET = 2,
    SELECTED_AND_WELL = 0x18,
    FULL_SPEED_PACKET = 64,
    HIGH_SPEED_PACKET = 512,
    INTERFACE_DESCRIPTORS = 3,
};

static void put_le32(struct sink *out, uint32_t value)
{
    sink_put_le16(out, value & 0xffff);
    sink_put_le16(out, value >> 16);
}

static void put_endpoint(struct sink *out, uint8_t address, unsigned packet)
{
    SINK_PUT(out, USB_DT_ENDPOINT_SIZE, USB_DT_ENDPOINT, address, USB_ENDPOINT_XFER_BULK,
             packet & 0xff, packet >> 8, 0);
}

static void put_interface(struct sink *out, uint8_t number, bool vendor_class, bool one_way,
                          unsigned packet)
{
    uint8_t endpoints = one_way ? 1 : 2;

    SINK_PUT(out, USB_DT_INTERFACE_SIZE, USB_DT_INTERFACE, number, 0, endpoints);
    if (vendor_class)
        SINK_PUT(out, USB_CLASS_VENDOR_SPEC, USB_SUBCLASS_VENDOR_SPEC, 0xff, 0);
    else
        SINK_PUT(out, USB_CLASS_PRINTER, 1, one_way ? 1 : 2, 0);
    put_endpoint(out, USB_DIR_OUT | (2 * number + 1), packet);
    if (!one_way)
        put_endpoint(out, USB_DIR_IN | (2 * number + 2), packet);
}

/* Writes one block to ep0: its magic number, its length and `body`, which is released. */
static int send_block(int control, uint32_t magic, struct sink *body)
{
    struct sink block = sink_to_memory();

    put_le32(&block, magic);
    put_le32(&block, 2 * sizeof(uint32_t) + body->length);
    sink_put(&block, body->bytes, body->length);

    int result =
        body->failure || block.failure ? -1 : io_write_all(control, block.bytes, block.length);

    sink_release(&block);
    sink_release(body);
    return result;
}

static int describe(const struct usb_function *function)
{
    static const unsigned packets[] = {FULL_SPEED_PACKET, HIGH_SPEED_PACKET};
    const struct usb_spec *spec = function->spec;
    struct sink body = sink_to_memory();

    put_le32(&body, FUNCTIONFS_HAS_FS_DESC | FUNCTIONFS_HAS_HS_DESC | FUNCTIONFS_EVENTFD |
                        FUNCTIONFS_ALL_CTRL_RECIP);
    put_le32(&body, (uint32_t)function->wakeup);
    for (size_t i = 0; i < ARRAY_SIZE(packets); i++)
        put_le32(&body, INTERFACE_DESCRIPTORS * (1U + spec->composite) - spec->one_way);
    for (size_t i = 0; i < ARRAY_SIZE(packets); i++) {
        if (spec->composite)
            put_interface(&body, 0, true, false, packets[i]);
        put_interface(&body, spec->composite, spec->vendor_class, spec->one_way, packets[i]);
    }
    if (send_block(function->control, FUNCTIONFS_DESCRIPTORS_MAGIC_V2, &body) < 0)
        return -1;

    /* No strings, in no language. */
    body = sink_to_memory();
    put_le32(&body, 0);
    put_le32(&body, 0);
    return send_block(function->control, FUNCTIONFS_STRINGS_MAGIC, &body);
}

static int open_endpoint(int *fd, int endpoints, const char *name)
{
    *fd = openat(endpoints, name, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    return *fd;
}

int usb_function_open(struct usb_function *function, int endpoints, const struct usb_spec *spec,
                      struct error *error)
{
    *function = (struct usb_function){.spec = spec, .control = -1, .out.fd = -1, .in.fd = -1};
    function->wakeup = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (function->wakeup < 0 || syscall(SYS_io_setup, 2, &function->aio) < 0 ||
        open_endpoint(&function->control, endpoints, "ep0") < 0 || describe(function) < 0 ||
        open_endpoint(&function->out.fd, endpoints, spec->composite ? "ep3" : "ep1") < 0 ||
        (!spec->one_way &&
         open_endpoint(&function->in.fd, endpoints, spec->composite ? "ep4" : "ep2") < 0)) {
        error_set_errno(error, "Cannot set up the USB function");
        usb_function_close(function);
        return -1;
    }
    return 0;
}

void usb_function_close(struct usb_function *function)
{
    const int fds[] = {function->out.fd, function->in.fd, function->control, function->wakeup};

    if (function->aio)
        (void)syscall(SYS_io_destroy, function->aio);
    for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
        if (fds[i] >= 0)
            close(fds[i]);
}

static bool send_id(const struct usb_function *function, size_t room)
{
    size_t length = 2 + strlen(function->spec->id);
    uint8_t reply[2 + sizeof(function->spec->id)] = {(uint8_t)(length >> 8), (uint8_t)length};

    memcpy(reply + 2, function->spec->id, length - 2);
    return write(function->control, reply, MIN(length, room)) >= 0;
}

/* Moving data against the request's direction stalls it. False if it was stalled or withdrawn. */
static bool answer(const struct usb_function *function, const struct usb_ctrlrequest *request)
{
    bool of_class =
        (request->bRequestType & USB_TYPE_MASK) == USB_TYPE_CLASS && !function->spec->vendor_class;
    uint8_t status = SELECTED_AND_WELL;

    if (!(request->bRequestType & USB_DIR_IN)) {
        if (of_class && request->bRequest == SOFT_RESET)
            return read(function->control, &status, 0) >= 0;
        return write(function->control, &status, 0) >= 0;
    }
    if (of_class && request->bRequest == GET_DEVICE_ID && !function->spec->stalls_id)
        return send_id(function, le16toh(request->wLength));
    if (of_class && request->bRequest == GET_PORT_STATUS)
        return write(function->control, &status, 1) >= 0;
    return read(function->control, &status, 0) >= 0;
}

static size_t packet_size(const struct usb_function *function)
{
    struct usb_endpoint_descriptor descriptor = {0};

    if (ioctl(function->out.fd, FUNCTIONFS_ENDPOINT_DESC, &descriptor) < 0)
        return 0;
    return MIN(le16toh(descriptor.wMaxPacketSize), sizeof(function->out.bytes));
}

static void serve_control(struct usb_function *function)
{
    struct usb_functionfs_event event;

    while (read(function->control, &event, sizeof(event)) == sizeof(event)) {
        if (event.type == FUNCTIONFS_SETUP)
            answer(function, &event.u.setup);
        if (event.type == FUNCTIONFS_ENABLE)
            function->packet = packet_size(function);
        if (event.type == FUNCTIONFS_DISABLE || event.type == FUNCTIONFS_UNBIND)
            function->packet = function->taken = function->received = 0;
    }
}

static void submit(struct usb_function *function, struct usb_endpoint *endpoint, uint16_t operation,
                   size_t size)
{
    struct iocb *requests[] = {&endpoint->request};

    endpoint->request = (struct iocb){
        .aio_fildes = (uint32_t)endpoint->fd,
        .aio_lio_opcode = operation,
        .aio_buf = (uintptr_t)endpoint->bytes,
        .aio_nbytes = size,
    };
    endpoint->busy = syscall(SYS_io_submit, function->aio, 1L, requests) == 1;
}

static void collect(struct usb_function *function)
{
    struct io_event events[2] = {0};
    long count =
        syscall(SYS_io_getevents, function->aio, 0L, (long)ARRAY_SIZE(events), events, NULL);

    for (long i = 0; i < count; i++) {
        if (events[i].obj == (uintptr_t)&function->in.request) {
            function->in.busy = false;
        } else {
            function->out.busy = false;
            function->taken = 0;
            function->received = (size_t)MAX(events[i].res, 0);
        }
    }
}

/* The host is held back until the printer has taken the last packet. */
static short pass_job(struct usb_function *function, int printer)
{
    struct usb_endpoint *out = &function->out;

    while (function->taken < function->received) {
        ssize_t count = send(printer, out->bytes + function->taken,
                             function->received - function->taken, MSG_NOSIGNAL);

        if (count < 0)
            return POLLOUT;
        function->taken += (size_t)count;
    }
    if (function->packet && !out->busy)
        submit(function, out, IOCB_CMD_PREAD, function->packet);
    return 0;
}

static short pass_replies(struct usb_function *function, int printer)
{
    struct usb_endpoint *in = &function->in;

    if (in->busy)
        return 0;

    ssize_t count = recv(printer, in->bytes, FULL_SPEED_PACKET, 0);

    if (function->packet && in->fd >= 0 && (count > 0 || function->spec->chatty))
        submit(function, in, IOCB_CMD_PWRITE, (size_t)MAX(count, 0));
    return in->busy ? 0 : POLLIN;
}

short usb_function_serve(struct usb_function *function, int printer)
{
    (void)eventfd_read(function->wakeup, &(eventfd_t){0});
    collect(function);
    serve_control(function);
    return (short)(pass_job(function, printer) | pass_replies(function, printer));
}
