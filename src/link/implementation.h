/* What the links in this folder share. */
#pragma once

#include <sys/types.h>

#include "link/link.h"
#include "link/uri.h"

enum {
    LINK_OWN_MAX_FDS = 8,
    /*
     * The pauses after a USB read. Some printers answer every read at once, with nothing, and
     * print at a crawl when kept at it.
     */
    USB_REST_MS = 10,
    USB_REST_EMPTY_MS = 25,
};

/* NULL if out of memory. */
struct link *tcp_link_new(const struct uri_network *address);
struct link *device_link_new(const struct uri_device *settings);
struct link *usb_link_new(const struct uri_usb *address);

/* Polls a link's `own` descriptors with the caller's, for at most `limit_ms` if not negative. */
enum link_result link_poll(struct link_wait *wait, struct pollfd *own, size_t own_count,
                           int limit_ms, struct error *error);

/* Gives LINK_LOST, with the errno value `number` as the cause; 0 for an orderly end. */
enum link_result link_lost(int number, struct error *error);

/* Waits until nothing is unsent; the results are those of link_finish(). */
enum link_result link_drain(struct link *link, int timeout_ms, struct error *error);

/* Keeps the link up for a second, or until the printer closes it. */
void link_linger(struct link *link);

/* The operations of a link that is one non-blocking descriptor. */
enum link_result stream_wait(int fd, unsigned wanted, struct link_wait *wait, int limit_ms,
                             struct error *error);
enum link_result stream_read(int fd, void *data, size_t size, size_t *count, struct error *error);
size_t stream_unsent(int fd);

/* Turns what a non-blocking read() or write() returned, and errno, into a count and a result. */
enum link_result stream_result(ssize_t returned, size_t *count, struct error *error);
