#include "sim/device/lookout.h"

#include <string.h>

#include "lang/sink.h"

enum {
    LONGEST_STAR_OR_CITIZEN_COMMAND = 4 + 255 * 255 * 8
};

bool command_is_real_time(enum command command)
{
    switch (command) {
    case CMD_RT_STATUS:
    case CMD_RT_RECOVER:
    case CMD_RT_PULSE:
    case CMD_RT_POWER_OFF:
    case CMD_RT_CLEAR:
    case CMD_DRAWER_1_NOW:
    case CMD_DRAWER_2_NOW:
    case CMD_STAR_DRAWER_2_NOW:
    case CMD_STAR_ENQ:
    case CMD_STAR_EOT:
    case CMD_STAR_STATUS:
        return true;
    default:
        return false;
    }
}

int lookout_init(struct lookout *lookout, const struct model *model, const struct framer *framer)
{
    *lookout = (struct lookout){.framer = framer, .anywhere = model->language == LANGUAGE_ESCPOS};
    return fifo_init(&lookout->seen,
                     lookout->anywhere ? LOOKOUT_MAX_COMMAND : LONGEST_STAR_OR_CITIZEN_COMMAND);
}

void lookout_release(struct lookout *lookout)
{
    fifo_release(&lookout->seen);
}

void lookout_reset(struct lookout *lookout)
{
    fifo_clear(&lookout->seen);
    lookout->needed = 0;
}

static bool may_start(const struct lookout *lookout, uint8_t byte)
{
    return !lookout->anywhere || byte == DLE;
}

/* Frames what has been seen, and keeps only what may yet become a command. */
static void look(struct lookout *lookout, struct sighting *sighting)
{
    struct fifo *seen = &lookout->seen;

    lookout->needed = 0;
    while (seen->length > 0) {
        if (!may_start(lookout, seen->bytes[0])) {
            fifo_drop(seen, 1);
            continue;
        }

        struct frame frame = framer_next(lookout->framer, seen->bytes, seen->length);
        if (frame.kind == FRAME_INCOMPLETE && frame.length <= seen->capacity) {
            lookout->needed = frame.length;
            return;
        }
        if (frame.kind == FRAME_COMMAND && command_is_real_time(frame.command)) {
            sighting->frame = frame;
            memcpy(sighting->bytes, seen->bytes, MIN(frame.length, sizeof(sighting->bytes)));
        }
        fifo_drop(seen, frame.length);
    }
}

size_t lookout_scan(struct lookout *lookout, const uint8_t *bytes, size_t length,
                    struct sighting *sighting)
{
    size_t at = 0;

    sighting->frame.command = COMMAND_COUNT;
    for (; at < length && sighting->frame.command == COMMAND_COUNT; at++) {
        if (lookout->seen.length == 0 && !may_start(lookout, bytes[at]))
            continue;
        fifo_put(&lookout->seen, bytes + at, 1);
        if (lookout->seen.length >= lookout->needed)
            look(lookout, sighting);
    }
    return at;
}
