#include "document/selection.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

struct range {
    unsigned long first, last;
};

static bool read_number(const char **text, unsigned long *number)
{
    char *end;

    if (!isdigit((unsigned char)**text))
        return false;
    *number = strtoul(*text, &end, 10);
    *text = end;
    return true;
}

/* Reads "N", "N-M", "N-" or "-M", and the comma after it. */
static bool read_range(const char **text, struct range *range)
{
    range->first = 1;

    bool has_number = read_number(text, &range->first);

    range->last = range->first;
    if (**text == '-') {
        ++*text;
        range->last = ULONG_MAX;
        has_number |= read_number(text, &range->last);
    }
    if (**text == ',')
        ++*text;
    else if (**text)
        return false;
    return has_number && range->first <= range->last;
}

bool selection_ranges_are_valid(const char *ranges)
{
    struct range range;

    do {
        if (!read_range(&ranges, &range))
            return false;
    } while (*ranges);
    return true;
}

bool selection_has(const struct selection *selection, unsigned number)
{
    const char *text = selection->ranges;
    struct range range;

    if (selection->set == (number % 2 ? PAGE_SET_EVEN : PAGE_SET_ODD))
        return false;
    if (!text)
        return true;
    while (read_range(&text, &range))
        if (range.first <= number && number <= range.last)
            return true;
    return false;
}

unsigned selection_next(const struct selection *selection, unsigned count, unsigned previous)
{
    unsigned number = selection->reverse && !previous ? count + 1 : previous;

    for (;;) {
        number = selection->reverse ? number - 1 : number + 1;
        if (number < 1 || number > count)
            return 0;
        if (selection_has(selection, number))
            return number;
    }
}

int selection_check(const struct selection *selection, unsigned count, struct error *error)
{
    if (selection_next(selection, count, 0))
        return 0;
    return error_set(error, "page-ranges and page-set select no page; the document has %u", count);
}
