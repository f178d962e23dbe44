#include "lang/sink.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/io.h"

enum {
    FIRST_CAPACITY = 4096
};

void sink_release(struct sink *sink)
{
    free(sink->bytes);
    *sink = sink_to_fd(sink->fd);
}

static uint8_t *reserve(struct sink *sink, size_t length)
{
    if (sink->failure)
        return NULL;
    if (!sink->bytes || length > sink->capacity - sink->length) {
        size_t capacity = MAX(FIRST_CAPACITY, 2 * (sink->length + length));
        uint8_t *bytes = realloc(sink->bytes, capacity);

        if (!bytes) {
            sink->failure = ENOMEM;
            return NULL;
        }
        sink->bytes = bytes;
        sink->capacity = capacity;
    }
    sink->length += length;
    return sink->bytes + sink->length - length;
}

void sink_put(struct sink *sink, const void *bytes, size_t length)
{
    uint8_t *room = reserve(sink, length);

    if (room && length > 0)
        memcpy(room, bytes, length);
}

void sink_put_le16(struct sink *sink, unsigned value)
{
    SINK_PUT(sink, value & 0xff, value >> 8 & 0xff);
}

uint8_t *sink_extend(struct sink *sink, size_t length)
{
    uint8_t *room = reserve(sink, length);

    return room ? memset(room, 0, length) : NULL;
}

int sink_flush(struct sink *sink, struct error *error)
{
    if (!sink->failure && sink->fd >= 0) {
        if (io_write_all(sink->fd, sink->bytes, sink->length) < 0)
            sink->failure = errno;
        sink->length = 0;
    }
    if (sink->failure)
        return error_set(error, "Cannot write the printer data: %s", strerror(sink->failure));
    return 0;
}
