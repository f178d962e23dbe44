/* A link through a device node. Which kind it is shows only when the node is there to be opened. */
#pragma once

#include <stdint.h>

#include "link/implementation.h"

enum device_kind {
    DEVICE_UNFIT,
    DEVICE_SERIAL,
    DEVICE_RFCOMM,
    DEVICE_PTY,
    DEVICE_USBLP,
};

struct device_link {
    struct link link;
    struct uri_device settings;
    enum device_kind kind;
    int fd;
    bool was_open;
    bool watches_dsr;  /* Serial: we do the DTR/DSR handshake, as Linux does not. */
    size_t last_write; /* usblp: the size of the transfer that may be under way. */
    int64_t next_read; /* usblp: when the rest after a read ends. */
};

static inline struct device_link *device_link_of(struct link *link)
{
    return (struct device_link *)link;
}

/* The operations that all kinds share. */
enum link_result device_link_open(struct link *link, int timeout_ms, struct error *error);
void device_link_free(struct link *link);

/* Each makes the newly opened `device->fd` ready for use, and sets the link's `ops` and `traits`.
 */
enum link_result serial_start(struct device_link *device, struct error *error);
enum link_result usblp_start(struct device_link *device, struct error *error);

/*
 * Opens and locks a node, whatever it is. Being refused permission is not for good if the device
 * `was_open` before: udev takes a moment to hand over one that has just been plugged in.
 */
enum link_result device_node_open(int *fd, const char *path, bool was_open, struct error *error);
