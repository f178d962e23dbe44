/* What a person or a test tells a running simulator, a line at a time. */
#pragma once

#include "base/error.h"
#include "sim/device/fault.h"

struct order {
    enum order_kind {
        ORDER_NOTHING,
        ORDER_FAULT_ON,
        ORDER_FAULT_OFF,
        ORDER_REPORT,
        ORDER_QUIT,
    } kind;
    enum fault fault;
    uint64_t after;   /* so many more bytes */
    int64_t duration; /* microseconds, or DEVICE_NEVER */
};

/* Reads "FAULT [on] [after BYTES] [for MS]", "FAULT off", "power-cycle", "report" or "quit". */
int order_parse(struct order *order, const char *line, struct error *error) MUST_CHECK;

/* Reads a whole decimal number, or says that `what` needs one within these bounds. */
int parse_count(const char *text, const char *what, unsigned least, unsigned most, unsigned *count,
                struct error *error) MUST_CHECK;
