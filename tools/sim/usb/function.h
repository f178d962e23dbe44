/* The printer's side of a USB device, through FunctionFS. Nothing here waits for the host. */
#pragma once

#include <linux/aio_abi.h>

#include "sim/usb/spec.h"

struct usb_endpoint {
    int fd;
    bool busy;
    struct iocb request;
    uint8_t bytes[512];
};

struct usb_function {
    const struct usb_spec *spec;
    int control;
    int wakeup; /* Readable when usb_function_serve() has work. */
    aio_context_t aio;
    size_t packet; /* 0 until the host has configured the device. */
    struct usb_endpoint out, in;
    size_t taken, received; /* Of out.bytes. */
};

/* Describes the function in the FunctionFS directory `endpoints`. Returns 0 or -1. */
int usb_function_open(struct usb_function *function, int endpoints, const struct usb_spec *spec,
                      struct error *error);

/* The device must have been unplugged. */
void usb_function_close(struct usb_function *function);

/*
 * Answers the host's requests, and passes what it can between the endpoints and the non-blocking
 * socket `printer`. Returns the poll() events of `printer` that would give it more to do.
 */
short usb_function_serve(struct usb_function *function, int printer);
