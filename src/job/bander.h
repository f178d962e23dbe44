/* Gathers a receipt's rows into bands, and commits each band when it is full. */
#pragma once

#include "image/dots.h"
#include "job/output.h"

struct bander {
    struct output *output;
    bool compact;
    struct bitmap inks[INK_COUNT]; /* red has no bits unless the job has red */
    unsigned filled;               /* the rows below are white */
};

/* Returns -1 when memory runs out; call bander_release() even then. */
int bander_init(struct bander *bander, struct output *output) MUST_CHECK;
void bander_release(struct bander *bander);

/* Each row has `size` bytes, and is white from there to the head's edge. NULL is a white row. */
int bander_put_row(struct bander *bander, const uint8_t *const rows[INK_COUNT], size_t size,
                   struct error *error) MUST_CHECK;
int bander_put_white(struct bander *bander, uint64_t rows, struct error *error) MUST_CHECK;

/* Commits a band that is not yet full. */
int bander_flush(struct bander *bander, struct error *error) MUST_CHECK;
