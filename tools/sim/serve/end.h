/* The printer's end of a link: where hosts come to it, one at a time. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

struct end;

struct end_ops {
    /* The non-blocking descriptor of a host that is waiting, or -1. The end still owns it. */
    int (*accept)(struct end *end);

    /* That host has hung up, or `abruptly` finds the printer gone. */
    void (*release)(struct end *end, bool abruptly);

    /*
     * Makes the printer reachable or not, between hosts. Returns 0, or -1 with `error` set. NULL
     * for a line whose host cannot tell.
     */
    int (*plug)(struct end *end, bool plugged, struct error *error);

    void (*free)(struct end *end);
};

/* An implementation has this as its first member. It starts out plugged in. */
struct end {
    const struct end_ops *ops;
    int doorbell;  /* is readable when accept() is worth a try, or -1 */
    char uri[256]; /* by which a queue reaches it */
};

/*
 * Listens at "PORT", "HOST:PORT" or "[IPV6]:PORT"; without a host, on 127.0.0.1. Port 0 takes a
 * free one. While one host is served, another waits, or is refused if `refuses_when_busy`.
 */
struct end *tcp_end_new(const char *address, size_t window, bool refuses_when_busy,
                        struct error *error);

/* A pseudo-terminal, as a serial line. `options` go into its URI. */
struct end *pty_end_new(const char *options, struct error *error);
