/* What `serve` leaves behind: a line for each event, a picture of each receipt, and the bytes. */
#pragma once

#include "sim/serve/options.h"

struct logbook {
    const struct serve_options *options;
    int64_t epoch;   /* the monotonic clock, in microseconds, when the device's time was 0 */
    unsigned number; /* of the last picture */
    int capture;     /* or -1 */
    bool failed;     /* the first failure sticks */
    struct error error;
};

/* Makes the directory for pictures, and empties the file for captured bytes. */
int logbook_open(struct logbook *logbook, const struct serve_options *options, int64_t epoch,
                 struct error *error) MUST_CHECK;
void logbook_close(struct logbook *logbook);

/* Logs an event at the device's `time`. `key` and `text` say more, or are NULL. */
void logbook_note(struct logbook *logbook, int64_t time, const char *event, const char *key,
                  const char *text);

/* Logs an event of the device; a receipt only once its picture is complete. */
void logbook_event(struct logbook *logbook, const struct device *device,
                   const struct device_event *event);

void logbook_report(struct logbook *logbook, int64_t time, const struct device *device);
void logbook_capture(struct logbook *logbook, const uint8_t *bytes, size_t length);
