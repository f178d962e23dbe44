/* Splits what a printer sends into replies, in whatever pieces and order it arrives. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum reply_kind {
    REPLY_NOISE,         /* fits no dialect, or broke off */
    REPLY_REALTIME,      /* the byte that answers any DLE EOT */
    REPLY_IN_TURN,       /* the byte that answers GS r, GS I 1 to 3, ESC u or ESC v */
    REPLY_AUTOMATIC,     /* the four bytes that GS a turns on */
    REPLY_TEXT,          /* 5F, text, 00: answers GS I 65 and up */
    REPLY_BLOCK,         /* 37 or the like, an identifier, data, 00: answers GS ( commands */
    REPLY_PAPER_PRESENT, /* FE 23 12 */
    REPLY_PAPER_OUT,     /* EF 23 1A */
    REPLY_PRINTED,       /* FC 4F 4B */
    REPLY_FAILED,        /* FC 6E 6F */
    REPLY_ECHO,          /* a 1F 2D setting, sent back */
    REPLY_STAR,          /* a frame of Star's automatic status */
};

enum {
    REPLY_MAX = 96,
    STAR_FRAME_MIN = 7,
};

struct reply {
    enum reply_kind kind;
    size_t length;
    uint8_t bytes[REPLY_MAX]; /* the whole reply, without XON and XOFF */
};

/* Starts zeroed. */
struct reply_parser {
    bool star; /* Star's frames begin with bytes that mean something else in ESC/POS */
    struct reply open;
};

/*
 * Takes bytes from `*bytes` up to `end`. Returns true as soon as they complete a `reply`; call
 * again for the rest. Returns false once all are taken.
 */
bool reply_parse(struct reply_parser *parser, const uint8_t **bytes, const uint8_t *end,
                 struct reply *reply);

/* Gives up a reply whose rest did not come, as noise. False if none was open. */
bool reply_abandon(struct reply_parser *parser, struct reply *reply);
