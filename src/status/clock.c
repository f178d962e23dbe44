#include "status/clock.h"

#include <limits.h>

#include "base/clock.h"
#include "base/util.h"

static int64_t monotonic_now(void *context)
{
    (void)context;
    return clock_now_us();
}

const struct clock real_clock = {.now = monotonic_now};

int clock_ms_until(const struct clock *clock, int64_t then)
{
    int64_t left = then - clock_now(clock);

    return left <= 0 ? 0 : MIN(DIV_ROUND_UP(left, 1000), INT_MAX);
}
