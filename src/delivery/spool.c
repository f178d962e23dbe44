#include "delivery/spool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 64 << 10
};

void spool_release(struct spool *spool)
{
    free(spool->bytes);
    *spool = (struct spool){0};
}

static void drop_unneeded(struct spool *spool)
{
    bool keeps_top =
        spool->top >= spool->base && spool->position - spool->top <= DELIVERY_SPOOL_LIMIT;
    size_t unneeded = (keeps_top ? spool->top : spool->position) - spool->base;

    if (unneeded == 0)
        return;
    spool->length -= unneeded;
    spool->base += unneeded;
    memmove(spool->bytes, spool->bytes + unneeded, spool->length);
}

static int make_room(struct spool *spool)
{
    drop_unneeded(spool);
    if (spool->capacity - spool->length >= READ_SIZE)
        return 0;

    size_t capacity = spool->length + spool->length / 4 + READ_SIZE;
    uint8_t *bytes = realloc(spool->bytes, capacity);
    if (!bytes)
        return -1;
    spool->bytes = bytes;
    spool->capacity = capacity;
    return 0;
}

int spool_fill(struct spool *spool, const struct delivery_source *source, struct error *error)
{
    if (make_room(spool) < 0)
        return error_set_errno(error, "Cannot spool the job");

    ssize_t count = source->read(source->context, spool->bytes + spool->length, READ_SIZE);
    if (count < 0 && errno != EAGAIN && errno != EINTR)
        return error_set_errno(error, "Cannot read the job");
    if (count < 0)
        return 0;
    spool->length += count;
    spool->ended = count == 0;
    return 1;
}

const uint8_t *spool_peek(const struct spool *spool, size_t *length)
{
    size_t offset = spool->position - spool->base;

    *length = spool->length - offset;
    return spool->bytes ? spool->bytes + offset : NULL;
}

bool spool_rewind(struct spool *spool)
{
    if (spool->top < spool->base)
        return false;
    spool->position = spool->top;
    return true;
}

static ssize_t read_bytes(void *context, void *buffer, size_t size)
{
    struct delivery_bytes *bytes = context;
    size_t count = MIN(size, bytes->left);

    if (count > 0) {
        memcpy(buffer, bytes->next, count);
        bytes->next += count;
        bytes->left -= count;
    }
    return count;
}

struct delivery_source delivery_source_from_bytes(struct delivery_bytes *bytes)
{
    return (struct delivery_source){.read = read_bytes, .context = bytes, .fd = -1};
}
