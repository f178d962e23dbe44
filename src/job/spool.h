/* Printer bytes kept on disk for later, in chunks that each end between two commands. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "base/error.h"

enum {
    MAX_SPOOL_GIB = 2
};

struct chunk {
    const uint8_t *bytes;
    size_t length;
    bool closes; /* after it, no printed paper waits to be cut or ejected */
};

/* Starts as zeros and a directory. The file is made when it is first needed. */
struct spool {
    const char *directory;
    bool has_file;
    int fd;
    off_t size;
};

void spool_release(struct spool *spool);

int spool_append(struct spool *spool, const struct chunk *chunk, struct error *error) MUST_CHECK;

/* Hands each chunk to `take`, and stops when that fails. */
int spool_replay(struct spool *spool,
                 int (*take)(void *context, const struct chunk *chunk, struct error *error),
                 void *context, struct error *error) MUST_CHECK;
