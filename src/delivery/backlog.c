#include "delivery/backlog.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 64 << 10
};

void backlog_release(struct backlog *backlog)
{
    free(backlog->bytes);
    *backlog = (struct backlog){0};
}

static void drop_unneeded(struct backlog *backlog)
{
    bool keeps_top =
        backlog->top >= backlog->base && backlog->position - backlog->top <= DELIVERY_SPOOL_LIMIT;
    size_t unneeded = (keeps_top ? backlog->top : backlog->position) - backlog->base;

    if (unneeded == 0)
        return;
    backlog->length -= unneeded;
    backlog->base += unneeded;
    memmove(backlog->bytes, backlog->bytes + unneeded, backlog->length);
}

static int make_room(struct backlog *backlog)
{
    drop_unneeded(backlog);
    if (backlog->capacity - backlog->length >= READ_SIZE)
        return 0;

    size_t capacity = backlog->length + backlog->length / 4 + READ_SIZE;
    uint8_t *bytes = realloc(backlog->bytes, capacity);
    if (!bytes)
        return -1;
    backlog->bytes = bytes;
    backlog->capacity = capacity;
    return 0;
}

int backlog_fill(struct backlog *backlog, const struct delivery_source *source, struct error *error)
{
    if (make_room(backlog) < 0)
        return error_set_errno(error, "Cannot spool the job");

    ssize_t count = source->read(source->context, backlog->bytes + backlog->length, READ_SIZE);
    if (count < 0 && errno != EAGAIN && errno != EINTR)
        return error_set_errno(error, "Cannot read the job");
    if (count < 0)
        return 0;
    backlog->length += count;
    backlog->ended = count == 0;
    return 1;
}

const uint8_t *backlog_peek(const struct backlog *backlog, size_t *length)
{
    size_t offset = backlog->position - backlog->base;

    *length = backlog->length - offset;
    return backlog->bytes ? backlog->bytes + offset : NULL;
}

bool backlog_rewind(struct backlog *backlog)
{
    if (backlog->top < backlog->base)
        return false;
    backlog->position = backlog->top;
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
