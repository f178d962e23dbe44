/* The first byte picks a model. The rest is framed, whole and cut short. */
#include "lang/framer.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A reader that gets a command in pieces must come to the same end, and never wait past it. */
static void check_prefixes(const struct framer *framer, const uint8_t *bytes, struct frame whole)
{
    for (size_t length = 1; length < MIN(whole.length, 64); length++) {
        struct frame part = framer_next(framer, bytes, length);

        if (part.kind != FRAME_INCOMPLETE || part.length <= length || part.length > whole.length)
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct framer framer;

    if (size == 0)
        return 0;
    framer_init(&framer, &model_table[data[0] % model_count]);
    for (uint64_t at = 1; at < size;) {
        struct frame frame = framer_next(&framer, data + at, size - at);

        if (frame.length == 0 || (frame.length > size - at) != (frame.kind == FRAME_INCOMPLETE))
            abort();
        if (frame.kind == FRAME_COMMAND)
            check_prefixes(&framer, data + at, frame);
        at += frame.length;
    }
    return 0;
}
