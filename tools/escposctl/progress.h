/* Shows on stderr how a long transfer is getting on. A short one shows nothing. */
#pragma once

#include "link/link.h"

#include <stdint.h>

struct progress {
    uint64_t total;
    int64_t start;
    int ticker; /* becomes readable when the display is due again; -1 if it could not be made */
    bool terminal, line_open;
    unsigned shown; /* the percentage; 0 until the transfer has turned out to be long */
};

void progress_begin(struct progress *progress, uint64_t total);
void progress_end(struct progress *progress, bool complete);

/* Tells that `position` bytes have been handed to `link`. */
void progress_update(struct progress *progress, const struct link *link, uint64_t position);

/* Makes room for another message. */
void progress_break_line(struct progress *progress);
