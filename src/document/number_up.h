/* How pages are gathered on sheets. All zeros puts each on its own. */
#pragma once

#include <stdbool.h>

struct number_up {
    unsigned pages; /* 2, 4, 6, 9 or 16 */
    bool columns_first, right_to_left, bottom_to_top;
    bool border;
};
