/* Scales a picture by averaging the area that each new pixel covers, so that no ink is skipped. */
#pragma once

#include "image/picture.h"

struct resampler;

/*
 * Reads `source`, which must outlive it, as `width` x `height` pixels of `format`: PIXELS_GRAY,
 * or PIXELS_RGB if the source has that. NULL when memory runs out.
 */
struct resampler *resampler_new(const struct picture *source, unsigned width, unsigned height,
                                enum pixel_format format);
void resampler_free(struct resampler *resampler);

/* The next row, valid until the next call, or NULL with `error` set. */
const uint8_t *resampler_read_row(struct resampler *resampler, struct error *error);
