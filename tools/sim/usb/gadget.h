/* The kernel's side of a USB device: a configfs gadget whose one function is ours. Needs root. */
#pragma once

#include "sim/usb/spec.h"

struct gadget {
    int folder;    /* In configfs. */
    int endpoints; /* The FunctionFS directory, which holds ep0 and, once described, the rest. */
    char name[32];
    char udc[256];
};

/* Each returns 0 or -1. */
int gadget_create(struct gadget *gadget, const struct usb_spec *spec, struct error *error);

/* The function's descriptors must have been written. It keeps to the controller it first got. */
int gadget_plug(struct gadget *gadget, struct error *error);

void gadget_unplug(struct gadget *gadget);

/* The endpoints must have been closed. */
void gadget_destroy(struct gadget *gadget);
