#include "sim/device/fifo.h"

#include <stdlib.h>
#include <string.h>

int fifo_init(struct fifo *fifo, size_t capacity)
{
    uint8_t *storage = malloc(capacity);

    *fifo = (struct fifo){.bytes = storage, .capacity = capacity, .storage = storage};
    return storage ? 0 : -1;
}

void fifo_release(struct fifo *fifo)
{
    free(fifo->storage);
}

size_t fifo_put(struct fifo *fifo, const uint8_t *bytes, size_t length)
{
    size_t gap = fifo->bytes - fifo->storage;

    length = MIN(length, fifo_room(fifo));
    /* Closing a gap that has outgrown the content is cheap, and leaves most pages untouched. */
    if (gap > fifo->length || gap + length > fifo_room(fifo))
        fifo->bytes = memmove(fifo->storage, fifo->bytes, fifo->length);
    memcpy(fifo->bytes + fifo->length, bytes, length);
    fifo->length += length;
    return length;
}

void fifo_drop(struct fifo *fifo, size_t length)
{
    length = MIN(length, fifo->length);
    fifo->bytes += length;
    fifo->length -= length;
}
