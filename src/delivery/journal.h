/*
 * Keeps a delivery's memory for later processes, in one file of fixed size that all queues share.
 * It remembers the last JOURNAL_SLOTS jobs.
 */
#pragma once

#include "delivery/delivery.h"

enum {
    JOURNAL_SLOTS = 4096
};

struct journal {
    int fd;
    unsigned job_slot;
    uint64_t job_key, printer_key;
    uint32_t pulses; /* as they stand in the file */
};

/*
 * Opens or makes the file in `directory`, and reads the `memory` of a job and a printer, each named
 * by any string. With a NULL `job_name`, no other process counts as a try at the same job.
 */
int journal_open(struct journal *journal, const char *directory, unsigned job_number,
                 const char *job_name, const char *printer_name, struct delivery_memory *memory,
                 struct error *error) MUST_CHECK;

/* A new drawer pulse is on the disk when this returns 0. */
int journal_write(struct journal *journal, const struct delivery_memory *memory,
                  struct error *error) MUST_CHECK;

void journal_close(struct journal *journal);
