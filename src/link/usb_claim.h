/* Sole use of a USB printer's interface, borrowed from the kernel's usblp driver if need be. */
#pragma once

#include <libusb.h>
#include <sys/types.h>

#include "link/usb_device.h"

struct usb_claim {
    struct usb_device device;
    int fd;
    libusb_context *context;
    libusb_device_handle *handle;
    pid_t guardian; /* Gives usblp back if we are killed; 0 if usblp was not there. */
    int lifeline;
};

enum usb_claim_mode {
    USB_CLAIM_TO_ASK,   /* Only if no driver has the interface. */
    USB_CLAIM_TO_PRINT, /* Takes it from usblp, unless a program has /dev/usb/lpN open. */
};

/* The results are those of link_open(); for `was_open` see device_node_open(). */
enum link_result usb_claim_take(struct usb_claim *claim, const struct usb_device *device,
                                enum usb_claim_mode mode, bool was_open, struct error *error);

/* No transfer may be under way. */
void usb_claim_release(struct usb_claim *claim);

/* The printer class's requests. False if the printer is of another class, or fails them. */
bool usb_claim_device_id(struct usb_claim *claim, struct device_id *id);
bool usb_claim_soft_reset(struct usb_claim *claim);
