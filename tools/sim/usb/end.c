/* Endpoints cannot be polled, so a thread passes their bytes to and from a socket that can. */
#include "sim/usb/end.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#include "link/uri.h"
#include "sim/usb/function.h"
#include "sim/usb/gadget.h"

enum {
    PRINTER_SIDE,
    PUMP_SIDE
};

struct usb_end {
    struct end end;
    struct usb_spec spec;
    struct gadget gadget;
    struct usb_function function;
    bool plugged;
    int sockets[2];
    pthread_t pump;
};

static void *pump(void *argument)
{
    struct usb_end *usb = argument;
    struct pollfd fds[] = {{.fd = usb->sockets[PUMP_SIDE]},
                           {.fd = usb->function.wakeup, .events = POLLIN}};

    do
        fds[0].events = usb_function_serve(&usb->function, fds[0].fd);
    while (poll(fds, ARRAY_SIZE(fds), -1) > 0 && !(fds[0].revents & (POLLHUP | POLLERR)));
    return NULL;
}

/* Signals are for the main thread. Returns 0 or an errno value. */
static int start_pump(struct usb_end *usb)
{
    sigset_t all, before;

    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);

    int failure = pthread_create(&usb->pump, NULL, pump, usb);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}

static int plug_in(struct usb_end *usb, struct error *error)
{
    /* The kernel makes this its minimum, a few packets: a full printer must hold the host back. */
    int buffer = 1;

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, usb->sockets) < 0)
        return error_set_errno(error, "Cannot make a socket");
    (void)setsockopt(usb->sockets[PUMP_SIDE], SOL_SOCKET, SO_SNDBUF, &buffer, sizeof(buffer));
    if (gadget_plug(&usb->gadget, error) < 0)
        goto close_sockets;
    errno = start_pump(usb);
    if (errno) {
        error_set_errno(error, "Cannot start a thread");
        goto unplug;
    }
    usb->plugged = true;
    return eventfd_write(usb->end.doorbell, 1);

unplug:
    gadget_unplug(&usb->gadget);
close_sockets:
    close(usb->sockets[PRINTER_SIDE]);
    close(usb->sockets[PUMP_SIDE]);
    return -1;
}

static void unplug(struct usb_end *usb)
{
    if (!usb->plugged)
        return;
    gadget_unplug(&usb->gadget);
    close(usb->sockets[PRINTER_SIDE]);
    pthread_join(usb->pump, NULL);
    close(usb->sockets[PUMP_SIDE]);
    (void)eventfd_read(usb->end.doorbell, &(eventfd_t){0});
    usb->plugged = false;
}

static int usb_plug(struct end *end, bool plugged, struct error *error)
{
    struct usb_end *usb = (struct usb_end *)end;

    if (!plugged)
        unplug(usb);
    return plugged && !usb->plugged ? plug_in(usb, error) : 0;
}

static int usb_accept(struct end *end)
{
    if (eventfd_read(end->doorbell, &(eventfd_t){0}) < 0)
        return -1;
    return ((struct usb_end *)end)->sockets[PRINTER_SIDE];
}

/* A USB host never hangs up, so this is the printer leaving: plug() follows. */
static void usb_release(struct end *end, bool abruptly)
{
    (void)abruptly;
    unplug((struct usb_end *)end);
}

static void usb_free(struct end *end)
{
    struct usb_end *usb = (struct usb_end *)end;

    unplug(usb);
    usb_function_close(&usb->function);
    gadget_destroy(&usb->gadget);
    close(end->doorbell);
    free(usb);
}

static void name_end(struct usb_end *usb)
{
    char serial[3 * sizeof(usb->spec.serial)];

    uri_escape(serial, sizeof(serial), usb->spec.serial);
    snprintf(usb->end.uri, sizeof(usb->end.uri), "escpos:/usb/%04x:%04x%s%s", usb->spec.vendor,
             usb->spec.product, serial[0] ? "?serial=" : "", serial);
}

struct end *usb_end_new(const char *text, const struct model *model, struct error *error)
{
    static const struct end_ops ops = {
        .accept = usb_accept, .release = usb_release, .plug = usb_plug, .free = usb_free};
    struct usb_end *usb = calloc(1, sizeof(*usb));

    if (!usb) {
        error_set(error, "Out of memory");
        return NULL;
    }
    if (usb_spec_parse(&usb->spec, text, model, error) < 0 ||
        gadget_create(&usb->gadget, &usb->spec, error) < 0)
        goto free_end;
    if (usb_function_open(&usb->function, usb->gadget.endpoints, &usb->spec, error) < 0)
        goto destroy_gadget;
    usb->end.ops = &ops;
    usb->end.doorbell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    name_end(usb);
    if (usb->end.doorbell < 0)
        error_set_errno(error, "Cannot make an event counter");
    else if (plug_in(usb, error) == 0)
        return &usb->end;
    usb_free(&usb->end);
    return NULL;

destroy_gadget:
    gadget_destroy(&usb->gadget);
free_end:
    free(usb);
    return NULL;
}
