#include "status/clock.h"

#include <limits.h>
#include <time.h>

#include "base/util.h"

static int64_t monotonic_now(void *context)
{
    struct timespec time;

    (void)context;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return SECONDS(time.tv_sec) + time.tv_nsec / 1000;
}

const struct clock real_clock = {.now = monotonic_now};

int clock_ms_until(const struct clock *clock, int64_t then)
{
    int64_t left = then - clock_now(clock);

    return left <= 0 ? 0 : MIN(DIV_ROUND_UP(left, 1000), INT_MAX);
}
