/* A job's bytes, from the top of the receipt that is not yet confirmed to the last byte read. */
#pragma once

#include "delivery/delivery.h"

/* Starts zeroed. Positions count from the start of the job. */
struct spool {
    uint64_t top;      /* where spool_rewind() goes */
    uint64_t position; /* of the next byte to send */
    bool ended;        /* the source has no more */

    uint8_t *bytes;
    uint64_t base; /* the position of bytes[0] */
    size_t length, capacity;
};

void spool_release(struct spool *spool);

/* Reads once. Returns 1 if that gave bytes or the end, 0 if there is nothing yet, or -1. */
int spool_fill(struct spool *spool, const struct delivery_source *source,
               struct error *error) MUST_CHECK;

/* The bytes from `position` on. They move with the next spool_fill(). */
const uint8_t *spool_peek(const struct spool *spool, size_t *length);

/* Goes back to `top`. False if the receipt outgrew DELIVERY_SPOOL_LIMIT, and its top is gone. */
bool spool_rewind(struct spool *spool);
