/*
 * What kind of USB device the simulator is:
 *
 *   VENDOR:PRODUCT[,serial=S][,udc=NAME][,vendor-class][,one-way][,composite][,chatty][,id=TEXT]
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "model/model.h"

struct usb_spec {
    uint16_t vendor, product;
    char serial[64];
    char udc[64]; /* The device controller; empty for the first that is free. */
    bool vendor_class;
    bool one_way;
    bool composite; /* Another interface comes first, and takes the first endpoints. */
    bool chatty;    /* Answers every read at once, with an empty packet if need be. */
    bool stalls_id;
    char id[4096]; /* IEEE 1284. */
    const struct model *model;
};

/* `id` takes the rest of the text, commas included. Returns 0 or -1. */
int usb_spec_parse(struct usb_spec *spec, const char *text, const struct model *model,
                   struct error *error);
