/* A picture placed on the paper: a pixel to a dot if it fits, and otherwise scaled. */
#pragma once

#include "document/fit.h"
#include "document/turner.h"

struct picture_roll {
    /* Set by the caller, who zeroes the rest. */
    struct paper paper;
    struct layout layout;

    struct placement placement; /* valid after picture_roll_apply() */

    struct picture source, placed;
    struct resampler *resampler;
    struct turner turner;
    uint8_t *row;
    int next_row; /* of `placed`; negative above it */
};

/* Replaces `picture`, in the paper's format, with one as wide as the paper. */
int picture_roll_apply(struct picture_roll *roll, struct picture *picture,
                       struct error *error) MUST_CHECK;

/* Also after a failure. */
void picture_roll_release(struct picture_roll *roll);
