/* The command line of `escpos-sim serve`. */
#pragma once

#include <stdio.h>

#include "sim/device/device.h"
#include "sim/serve/order.h"

struct serve_options {
    bool help;
    struct model model;
    struct device_config device;

    const char *address;
    bool refuses_when_busy;
    const char *usb; /* or NULL */
    bool pty;
    unsigned baud; /* 0: as fast as the host */

    const char *directory; /* for pictures; NULL for none */
    unsigned margin;
    bool dots;
    const char *capture; /* or NULL */
    bool json;
    unsigned receipts; /* after so many it ends; 0: never */

    struct order orders[8];
    size_t order_count;
};

int serve_options_parse(struct serve_options *options, int argc, char **argv,
                        struct error *error) MUST_CHECK;

void serve_options_explain(FILE *out);

/* The options with which a serial queue matches the line: "baud=9600+flow=hard". */
void serve_options_describe_line(const struct serve_options *options, char *text, size_t size);
