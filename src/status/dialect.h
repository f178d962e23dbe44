/* The queries that a printer understands. */
#pragma once

#include "lang/sink.h"
#include "model/model.h"

/* A poll asks for the state. It is answered on arrival, ahead of what waits to be printed. */
enum poll_kind {
    POLL_NONE,
    POLL_PROBE,    /* DLE EOT 1, which each dialect answers in a way of its own */
    POLL_REALTIME, /* DLE EOT 1 to 4 */
    POLL_FRAMES,   /* DLE EOT 1 */
    POLL_STAR,     /* ESC ACK SOH */
};

/* A mark is answered in its turn, and so vouches for all that went before it. */
enum mark_kind {
    MARK_POLL,       /* there is none: a poll stands in, and vouches for arrival only */
    MARK_PAPER,      /* GS r 1 */
    MARK_IDENTITY,   /* GS I 1 */
    MARK_PROCESS_ID, /* GS ( H */
    MARK_ETB,
};

enum {
    DIALECT_TAG_LENGTH = 4
};

struct dialect {
    enum poll_kind poll;
    enum mark_kind mark;
    bool automatic; /* can be told to report every change unasked */
    bool busy_bit;  /* bit 6 of DLE EOT 1 means "printing" */
    bool guessed;   /* `mark` and `automatic` are worth a try, no more */
};

/* With a NULL `model`, the probe. */
struct dialect dialect_of_model(const struct model *model);

/* What a printer may be asked once it has answered the probe in the manner of `poll`. */
struct dialect dialect_guess(enum poll_kind poll);

void dialect_put_poll(const struct dialect *dialect, struct sink *out);

/* `tag` is printable; GS ( H repeats it in its answer. */
void dialect_put_mark(const struct dialect *dialect, const uint8_t tag[DIALECT_TAG_LENGTH],
                      struct sink *out);

/* Turns unasked reports on or off, where the printer has them. */
void dialect_put_automatic(const struct dialect *dialect, bool on, struct sink *out);
