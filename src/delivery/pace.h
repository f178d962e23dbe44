/*
 * Reckons how far the printer has got, from the time that each byte should take. On a link without
 * flow control, that keeps at most PACE_SLOTS x PACE_SLOT_BYTES waiting in the printer.
 */
#pragma once

#include "base/util.h"

enum {
    PACE_SLOTS = 4,
    PACE_SLOT_BYTES = 128,
};

/* Starts zeroed. Times are the clock's. */
struct pace {
    int64_t done[PACE_SLOTS]; /* when each of the last few slots of bytes is off the buffer */
    unsigned newest;
    size_t filled; /* of the newest slot */
};

/* How many bytes may be sent now. If none, `*later` is when to ask again. */
size_t pace_allowance(const struct pace *pace, int64_t now, int64_t *later);

/* Counts bytes that have been sent and will occupy the printer for `time`. */
void pace_add(struct pace *pace, int64_t now, size_t bytes, int64_t time);

/* When the printer should have finished with all of them. */
int64_t pace_idle_at(const struct pace *pace);

/* Corrects the reckoning when the printer has stood still, and may be busy until `idle_at`. */
void pace_fall_back(struct pace *pace, int64_t idle_at);

/* Corrects the reckoning when the printer shows that it will have finished by `idle_at`. */
void pace_catch_up(struct pace *pace, int64_t idle_at);
