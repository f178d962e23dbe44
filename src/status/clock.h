/* Time, as an argument, so that tests need not sleep. */
#pragma once

#include <stdint.h>

#define MILLISECONDS(count) ((int64_t)(count)*1000)
#define SECONDS(count) MILLISECONDS((int64_t)(count)*1000)

/* Tells microseconds since any fixed moment of the past. It never goes back. */
struct clock {
    int64_t (*now)(void *context);
    void *context;
};

/* The system's monotonic clock. */
extern const struct clock real_clock;

static inline int64_t clock_now(const struct clock *clock)
{
    return clock->now(clock->context);
}

/* The timeout for poll() that ends no earlier than `then`. */
int clock_ms_until(const struct clock *clock, int64_t then);
