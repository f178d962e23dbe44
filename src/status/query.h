/* Questions to a printer that is not printing a job of ours. Each waits for its answer. */
#pragma once

#include "base/error.h"
#include "link/link.h"
#include "status/monitor.h"

struct query {
    struct link *link;
    struct monitor monitor; /* its dialect is known once query_state() has had an answer */
    uint8_t input[256];
    size_t taken, length;
};

/* `link` must be open. With a NULL `model`, the dialect is found by a harmless probe. */
void query_init(struct query *query, struct link *link, const struct model *model);

/*
 * Asks for the printer's state. Returns 0, or -1 if the link fails. After `timeout_ms` of silence,
 * or at once if the printer cannot be asked, `state->known` is false.
 */
int query_state(struct query *query, int timeout_ms, struct printer_state *state,
                struct error *error) MUST_CHECK;

/* Sends a command that has no reply. Returns 0, or -1 if the link fails or does not take it. */
int query_tell(struct query *query, const void *command, size_t length, int timeout_ms,
               struct error *error) MUST_CHECK;

/*
 * Sends `command`, which may be empty, and waits for a reply of the `wanted` kind. Returns 1 with
 * the `reply`, 0 if none came in `timeout_ms`, or -1 if the link fails or does not take the
 * command.
 */
int query_ask(struct query *query, const void *command, size_t length, enum reply_kind wanted,
              int timeout_ms, struct reply *reply, struct error *error) MUST_CHECK;
