/* Whole reads and writes on blocking descriptors, and scratch files. */
#pragma once

#include <sys/types.h>

#include "base/util.h"

/* Writes everything, through short writes and signals. Returns 0, or -1 with errno. */
int io_write_all(int fd, const void *bytes, size_t length) MUST_CHECK;

/* Reads until `length` bytes or the end of the file. Returns the count, or -1 with errno. */
ssize_t io_read_all(int fd, void *bytes, size_t length) MUST_CHECK;

/* Opens a nameless file in `directory` (NULL: /tmp). Returns its descriptor, or -1 with errno. */
int io_open_scratch(const char *directory) MUST_CHECK;
