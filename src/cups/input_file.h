/* A job's input as a file that can be read more than once. */
#pragma once

#include "base/error.h"

/*
 * Returns a new descriptor for `input` if that is a regular file, and otherwise for a copy in
 * TMPDIR. Returns -1 with `error` set.
 */
int input_file_open(int input, struct error *error) MUST_CHECK;

/* Copies from one descriptor to another, to the end. Returns 0, or -1 with errno. */
int input_file_copy(int from, int to) MUST_CHECK;
