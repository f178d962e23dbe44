#include "job/spool.h"

#include <unistd.h>

#include "base/io.h"
#include "lang/sink.h"

struct chunk_header {
    uint32_t length, closes;
};

void spool_release(struct spool *spool)
{
    if (spool->has_file)
        close(spool->fd);
    *spool = (struct spool){.directory = spool->directory};
}

int spool_append(struct spool *spool, const struct chunk *chunk, struct error *error)
{
    struct chunk_header header = {chunk->length, chunk->closes};

    if (!spool->has_file && (spool->fd = io_open_scratch(spool->directory)) < 0)
        return error_set_errno(error, "Cannot make a scratch file for the job");
    spool->has_file = true;
    spool->size += sizeof(header) + chunk->length;
    if (spool->size > (off_t)MAX_SPOOL_GIB << 30)
        return error_set(error, "The job needs more than %d GiB of scratch space", MAX_SPOOL_GIB);
    if (io_write_all(spool->fd, &header, sizeof(header)) < 0 ||
        io_write_all(spool->fd, chunk->bytes, chunk->length) < 0)
        return error_set_errno(error, "Cannot keep the job in a scratch file");
    return 0;
}

static bool read_at(const struct spool *spool, off_t *offset, void *bytes, size_t length)
{
    if (!bytes || pread(spool->fd, bytes, length, *offset) != (ssize_t)length)
        return false;
    *offset += length;
    return true;
}

int spool_replay(struct spool *spool,
                 int (*take)(void *context, const struct chunk *chunk, struct error *error),
                 void *context, struct error *error)
{
    struct sink buffer = sink_to_memory();
    int result = 0;

    for (off_t offset = 0; result == 0 && offset < spool->size; buffer.length = 0) {
        struct chunk_header header;

        if (read_at(spool, &offset, &header, sizeof(header)) &&
            read_at(spool, &offset, sink_extend(&buffer, header.length), header.length))
            result =
                take(context, &(struct chunk){buffer.bytes, buffer.length, header.closes}, error);
        else
            result = error_set_errno(error, "Cannot read the job back from its scratch file");
    }
    sink_release(&buffer);
    return result;
}
