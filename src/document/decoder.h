/* What picture_file.c asks of a file format. */
#pragma once

#include <stdio.h>

#include "image/picture.h"

enum sample_layout {
    SAMPLES_GRAY,
    SAMPLES_GRAY_ALPHA,
    SAMPLES_RGB,
    SAMPLES_RGB_ALPHA,
    SAMPLES_CMYK,
    SAMPLES_CMYK_INVERTED, /* as Adobe's programs write it */
};

struct decoding {
    /* What is asked for; see picture_file_open(). */
    FILE *file;
    enum pixel_format format;
    unsigned enough;

    /* What `start` finds. Samples have 8 bits. */
    unsigned width, height;
    enum sample_layout samples;
    const uint8_t *exif; /* from its TIFF header on; NULL if there is none */
    size_t exif_size;

    void *state;
};

struct decoder {
    uint8_t first_byte; /* of such a file */
    int (*start)(struct decoding *decoding, struct error *error);
    const uint8_t *(*read_row)(struct decoding *decoding, struct error *error);
    void (*release)(struct decoding *decoding); /* also after `start` has failed */
};

extern const struct decoder decoder_png, decoder_jpeg;

/* Fails for a picture past the limits. A decoder asks before it allocates. */
int decoding_check_size(unsigned width, unsigned height, struct error *error) MUST_CHECK;
