#include "status/reply.h"

#include <string.h>

#include "lang/sink.h"

enum {
    XON = DC1,
    XOFF = DC3,
    ECHO_HEADER = 4, /* 1F 2D, the setting, the count */
};

/* What one more byte does to the open reply. */
enum fit {
    FIT_SKIPPED,
    FIT_PART,
    FIT_LAST,
    FIT_NONE, /* it belongs to the next reply */
};

static const struct fixed_frame {
    enum reply_kind kind;
    uint8_t bytes[3];
} fixed_frames[] = {
    {REPLY_PAPER_PRESENT, {0xfe, 0x23, 0x12}},
    {REPLY_PAPER_OUT, {0xef, 0x23, 0x1a}},
    {REPLY_PRINTED, {0xfc, 0x4f, 0x4b}},
    {REPLY_FAILED, {0xfc, 0x6e, 0x6f}},
};

/* The fixed frame that goes on with `byte` after the open bytes, or NULL. */
static const struct fixed_frame *find_fixed_frame(const struct reply *open, uint8_t byte)
{
    for (size_t i = 0; i < ARRAY_SIZE(fixed_frames); i++) {
        const struct fixed_frame *frame = &fixed_frames[i];

        if (memcmp(frame->bytes, open->bytes, open->length) == 0 &&
            frame->bytes[open->length] == byte)
            return frame;
    }
    return NULL;
}

static size_t star_frame_length(uint8_t header)
{
    return (header >> 1 & 0x07) | (header >> 2 & 0x08);
}

static enum reply_kind kind_of_escpos_start(uint8_t byte)
{
    if (byte == US)
        return REPLY_ECHO;
    if (byte == 0x5f)
        return REPLY_TEXT;
    if (byte == 0x35 || byte == 0x37 || byte == 0x3b || byte == 0x3d)
        return REPLY_BLOCK;
    if ((byte & 0x13) == 0x12) /* bit 7 is free: one dialect has a use for it */
        return REPLY_REALTIME;
    if ((byte & 0x93) == 0x10)
        return REPLY_AUTOMATIC;
    return byte & 0x90 ? REPLY_NOISE : REPLY_IN_TURN;
}

static enum fit fit_first(struct reply_parser *parser, uint8_t byte)
{
    struct reply *open = &parser->open;
    const struct fixed_frame *frame = find_fixed_frame(open, byte);

    if (parser->star) {
        bool header = (byte & 0x91) == 0x01 && star_frame_length(byte) >= STAR_FRAME_MIN;
        open->kind = header ? REPLY_STAR : REPLY_NOISE;
    } else {
        open->kind = frame ? frame->kind : kind_of_escpos_start(byte);
    }

    bool single =
        open->kind == REPLY_NOISE || open->kind == REPLY_REALTIME || open->kind == REPLY_IN_TURN;
    return single ? FIT_LAST : FIT_PART;
}

static enum fit fit_length(const struct reply *open, size_t whole)
{
    return open->length + 1 == whole ? FIT_LAST : FIT_PART;
}

static enum fit fit_fixed_frame(struct reply *open, uint8_t byte)
{
    const struct fixed_frame *frame = find_fixed_frame(open, byte);

    if (!frame)
        return FIT_NONE;
    open->kind = frame->kind;
    return fit_length(open, sizeof(frame->bytes));
}

static enum fit fit_echo(const struct reply *open, uint8_t byte)
{
    if (open->length == 1)
        return byte == '-' ? FIT_PART : FIT_NONE;
    if (open->length == 2)
        return FIT_PART;
    return fit_length(open, ECHO_HEADER + (open->length < ECHO_HEADER ? byte : open->bytes[3]));
}

static enum fit fit_byte(struct reply_parser *parser, uint8_t byte)
{
    struct reply *open = &parser->open;
    bool binary = open->kind == REPLY_ECHO && open->length >= ECHO_HEADER;

    if ((byte == XON || byte == XOFF) && !binary)
        return FIT_SKIPPED;
    if (open->length == 0)
        return fit_first(parser, byte);
    if (open->length == REPLY_MAX)
        return FIT_NONE;

    switch (open->kind) {
    case REPLY_AUTOMATIC:
        return byte & 0x90 ? FIT_NONE : fit_length(open, 4);
    case REPLY_STAR:
        /* Star's network cards set bit 7 of the version byte. */
        if (byte & (open->length == 1 ? 0x11 : 0x91))
            return FIT_NONE;
        return fit_length(open, star_frame_length(open->bytes[0]));
    case REPLY_TEXT:
    case REPLY_BLOCK:
        return byte == 0 ? FIT_LAST : FIT_PART;
    case REPLY_ECHO:
        return fit_echo(open, byte);
    default:
        return fit_fixed_frame(open, byte);
    }
}

static void hand_over(struct reply_parser *parser, struct reply *reply)
{
    *reply = parser->open;
    parser->open.length = 0;
}

bool reply_abandon(struct reply_parser *parser, struct reply *reply)
{
    if (parser->open.length == 0)
        return false;
    parser->open.kind = REPLY_NOISE;
    hand_over(parser, reply);
    return true;
}

bool reply_parse(struct reply_parser *parser, const uint8_t **bytes, const uint8_t *end,
                 struct reply *reply)
{
    while (*bytes < end) {
        enum fit fit = fit_byte(parser, **bytes);

        if (fit == FIT_NONE)
            return reply_abandon(parser, reply);
        if (fit != FIT_SKIPPED)
            parser->open.bytes[parser->open.length++] = **bytes;
        ++*bytes;
        if (fit == FIT_LAST) {
            hand_over(parser, reply);
            return true;
        }
    }
    return false;
}
