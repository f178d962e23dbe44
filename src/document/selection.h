/* Which pages of a document are printed, and in which order. All zeros selects every page. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

enum page_set {
    PAGE_SET_ALL,
    PAGE_SET_ODD,
    PAGE_SET_EVEN,
};

struct selection {
    const char *ranges; /* such as "1,3-5,9-"; NULL for all */
    enum page_set set;
    bool reverse;
};

/* Is this a list of ranges? */
bool selection_ranges_are_valid(const char *ranges);

/* `number` counts from 1. */
bool selection_has(const struct selection *selection, unsigned number);

/* Fails, naming the cause, if none of `count` pages is selected. */
int selection_check(const struct selection *selection, unsigned count,
                    struct error *error) MUST_CHECK;

/* The number of the selected page that is printed after page `previous` (0: first), or 0. */
unsigned selection_next(const struct selection *selection, unsigned count, unsigned previous);
