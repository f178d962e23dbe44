/* Turns and flips a grey or RGB picture. */
#pragma once

#include <stdbool.h>

#include "image/picture.h"

/* The flips are made first. All zeros changes nothing. */
struct orientation {
    bool flip_x, flip_y;
    bool transpose;
};

struct turner {
    struct picture source;
    struct orientation orientation;
    uint8_t *pixels, *row;
    unsigned next_row;
};

/* A mirror image, if asked for, that is then given `turns` quarter turns anticlockwise. */
struct orientation orientation_from_turns(unsigned turns, bool mirror);

/*
 * Replaces `picture` with the turned one, which holds all its pixels in memory unless there is
 * nothing to do. Release the turner also after a failure.
 */
int turner_apply(struct turner *turner, struct picture *picture, struct orientation orientation,
                 struct error *error) MUST_CHECK;
void turner_release(struct turner *turner);
