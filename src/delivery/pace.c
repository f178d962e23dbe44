#include "delivery/pace.h"

static unsigned oldest(const struct pace *pace)
{
    return (pace->newest + 1) % PACE_SLOTS;
}

size_t pace_allowance(const struct pace *pace, int64_t now, int64_t *later)
{
    if (pace->filled < PACE_SLOT_BYTES)
        return PACE_SLOT_BYTES - pace->filled;

    /* A slot that was overfilled stands for all the others too. */
    *later = pace->done[pace->filled > PACE_SLOT_BYTES ? pace->newest : oldest(pace)];
    return now >= *later ? PACE_SLOT_BYTES : 0;
}

void pace_add(struct pace *pace, int64_t now, size_t bytes, int64_t time)
{
    int64_t start = MAX(now, pace_idle_at(pace));

    if (pace->filled >= PACE_SLOT_BYTES) {
        pace->newest = oldest(pace);
        pace->filled = 0;
    }
    pace->filled += bytes;
    pace->done[pace->newest] = start + time;
}

int64_t pace_idle_at(const struct pace *pace)
{
    return pace->done[pace->newest];
}

void pace_fall_back(struct pace *pace, int64_t idle_at)
{
    int64_t lag = idle_at - pace_idle_at(pace);

    for (unsigned i = 0; i < PACE_SLOTS && lag > 0; i++)
        pace->done[i] += lag;
}

void pace_catch_up(struct pace *pace, int64_t idle_at)
{
    int64_t lead = pace_idle_at(pace) - idle_at;

    for (unsigned i = 0; i < PACE_SLOTS && lead > 0; i++)
        pace->done[i] -= lead;
}
