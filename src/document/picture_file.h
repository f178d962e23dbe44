/* A PNG or JPEG file as a picture: upright as its EXIF data says, and on white paper. */
#pragma once

#include "image/picture.h"

struct picture_file;

/*
 * `fd` stays the caller's, and need not be seekable. `format` is PIXELS_GRAY or PIXELS_RGB.
 * A caller that will shrink the picture to `enough` pixels across lets a far larger one be decoded
 * at a fraction of its size, though never below twice that; 0 asks for every pixel.
 * The picture's resolution is left 0. Returns NULL with `error` set.
 */
struct picture_file *picture_file_open(int fd, enum pixel_format format, unsigned enough,
                                       struct picture *picture, struct error *error);
void picture_file_close(struct picture_file *file);
