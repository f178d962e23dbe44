/* What `serve` leaves behind: a line for each event, a picture of each receipt, and the bytes. */
#pragma once

#include "sim/serve/options.h"

struct journal {
    const struct serve_options *options;
    int64_t epoch;   /* the monotonic clock, in microseconds, when the device's time was 0 */
    unsigned number; /* of the last picture */
    int capture;     /* or -1 */
    bool failed;     /* the first failure sticks */
    struct error error;
};

/* Makes the directory for pictures, and empties the file for captured bytes. */
int journal_open(struct journal *journal, const struct serve_options *options, int64_t epoch,
                 struct error *error) MUST_CHECK;
void journal_close(struct journal *journal);

/* Logs an event at the device's `time`. `key` and `text` say more, or are NULL. */
void journal_note(struct journal *journal, int64_t time, const char *event, const char *key,
                  const char *text);

/* Logs an event of the device; a receipt only once its picture is complete. */
void journal_event(struct journal *journal, const struct device *device,
                   const struct device_event *event);

void journal_report(struct journal *journal, int64_t time, const struct device *device);
void journal_capture(struct journal *journal, const uint8_t *bytes, size_t length);
