/* Keeps the queue's printer-state-reasons and printer-state-message true. */
#pragma once

#include "cups/invocation.h"
#include "delivery/delivery.h"

struct report {
    ppd_file_t *ppd;  /* for translations; may be NULL */
    unsigned reasons; /* that cupsd has been told hold */
    unsigned unsure;  /* that an earlier job may have left */
    char message[sizeof(struct error)];
    int64_t message_time;
};

void report_init(struct report *report, ppd_file_t *ppd);
void report_update(struct report *report, const struct delivery_view *view);

/* Withdraws what is true only while a job is running. */
void report_finish(struct report *report);
