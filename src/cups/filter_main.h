/* The frame around the work of a document filter. */
#pragma once

#include "cups/invocation.h"

/* Returns 0, or -1 with `error` set. */
typedef int filter_work(const struct invocation *invocation, const volatile sig_atomic_t *cancelled,
                        struct error *error);

/* Reads the arguments, does the work, reports a failure, and returns the exit status. */
int filter_main(int argc, char **argv, enum option_warnings warnings, filter_work *work);
