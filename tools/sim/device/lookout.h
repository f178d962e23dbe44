/*
 * Spots real-time commands as they arrive, ahead of the receive buffer. An ESC/POS printer finds
 * them anywhere, inside a picture too. In Star's and Citizen's languages they are single bytes,
 * which count only between commands.
 */
#pragma once

#include "lang/framer.h"
#include "sim/device/fifo.h"

struct lookout {
    const struct framer *framer;
    bool anywhere;
    struct fifo seen; /* from the start of a command on */
    uint64_t needed;  /* how long `seen` must be before another look is worth while */
};

enum {
    LOOKOUT_MAX_COMMAND = 10
};

struct sighting {
    struct frame frame; /* its command is COMMAND_COUNT if nothing was seen */
    uint8_t bytes[LOOKOUT_MAX_COMMAND];
};

bool command_is_real_time(enum command command);

/* Returns 0, or -1 if memory runs out. */
int lookout_init(struct lookout *lookout, const struct model *model,
                 const struct framer *framer) MUST_CHECK;
void lookout_release(struct lookout *lookout);
void lookout_reset(struct lookout *lookout);

/* Reads up to the end of the first real-time command, and returns how many bytes that took. */
size_t lookout_scan(struct lookout *lookout, const uint8_t *bytes, size_t length,
                    struct sighting *sighting);
