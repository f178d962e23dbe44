#include "escposctl/progress.h"

#include <stdio.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/util.h"
#include "status/clock.h"

#define LONG_TRANSFER SECONDS(1)

enum {
    TICK_NS = 250 * 1000 * 1000,
    LEAST_BYTES = 2048,
};

void progress_begin(struct progress *progress, uint64_t total)
{
    const struct itimerspec ticks = {.it_interval.tv_nsec = TICK_NS, .it_value.tv_nsec = TICK_NS};

    *progress = (struct progress){total, clock_now(&real_clock),
                                  timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
                                  .terminal = isatty(STDERR_FILENO)};
    if (progress->ticker >= 0)
        timerfd_settime(progress->ticker, 0, &ticks, NULL);
}

void progress_break_line(struct progress *progress)
{
    if (progress->line_open)
        fputc('\n', stderr);
    progress->line_open = false;
}

/* A terminal gets one line that changes, and a log a line for every quarter. */
static void show(struct progress *progress, uint64_t sent)
{
    unsigned step = progress->terminal ? 1 : 25;
    unsigned percent = sent * 100 / progress->total / step * step;

    if (percent <= progress->shown || progress->total < LEAST_BYTES ||
        clock_now(&real_clock) - progress->start < LONG_TRANSFER)
        return;
    progress->shown = percent;
    fprintf(stderr, "%sescposctl: Sent %u %% of %llu bytes", progress->terminal ? "\r" : "",
            percent, (unsigned long long)progress->total);
    progress->line_open = true;
    if (!progress->terminal)
        progress_break_line(progress);
}

void progress_update(struct progress *progress, const struct link *link, uint64_t position)
{
    uint64_t elapsed = clock_now(&real_clock) - progress->start, ticks;

    if (read(progress->ticker, &ticks, sizeof(ticks)) < 0)
        return;
    /* A logo is one command and is handed over at once, but a serial line takes its time. */
    if (link->is_open && link->traits.bytes_per_second)
        position = MIN(position, elapsed * link->traits.bytes_per_second / SECONDS(1));
    show(progress, MIN(position, progress->total - 1));
}

void progress_end(struct progress *progress, bool complete)
{
    if (complete && progress->shown)
        show(progress, progress->total);
    progress_break_line(progress);
    if (progress->ticker >= 0)
        close(progress->ticker);
}
