/* The side channel and the back channel of backend(7). */
#pragma once

#include <cups/sidechannel.h>

#include "delivery/delivery.h"
#include "input.h"

struct channel {
    bool has_side, has_back;
    cups_sc_command_t waiting; /* a request that cannot be answered yet */
};

/* Call it before any file is opened, which could take the number of a channel that is absent. */
void channel_init(struct channel *channel);

/* Answers what can be answered. Returns the descriptor on which a request may come, or -1. */
int channel_serve(struct channel *channel, const struct delivery_view *view, struct link *link,
                  const struct input *input);

/* Passes the printer's bytes to the filters. What no filter reads is dropped. */
void channel_relay(const struct channel *channel, const uint8_t *bytes, size_t length);
