/* The cause of a failure, on its way from the library to the program that reports it. */
#pragma once

#include "base/util.h"

struct error {
    char message[256];
};

/* Both record a cause and return -1, so that `return error_set(...)` fails a function. */
int error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Appends ": " and the text of errno. */
int error_set_errno(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
