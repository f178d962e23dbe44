/* What the kernel already knows of a device. Asking it does not disturb the device. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Reads an attribute as by device_text_clean(). False, with `out` empty, if there is no text. */
bool sysfs_read(char *out, size_t size, const char *folder, const char *attribute);

/* Gets the last part of where a symbolic link leads. False, with `out` empty, if there is none. */
bool sysfs_read_link(char *out, size_t size, const char *folder, const char *name);
