/* Writes pictures to standard output as the pages of a CUPS raster stream, for rastertoescpos. */
#pragma once

#include <cups/raster.h>

#include "job/job.h"

struct raster_out {
    /* Set by the caller, who zeroes the rest. */
    const struct settings *settings; /* for the copies, which the next filter makes */
    const volatile sig_atomic_t *cancelled;

    cups_raster_t *raster; /* opened with the first page */
    bool inside_page;
};

/* `picture` is grey or RGB. Fails when the job is cancelled, too. */
int raster_out_put(struct raster_out *out, const struct picture *picture,
                   struct error *error) MUST_CHECK;

/* Unless `complete`, the stream is left visibly cut short, so that no drawer opens for it. */
void raster_out_close(struct raster_out *out, bool complete);
