#include "lang/framer.h"

#include <stdlib.h>
#include <string.h>

#include "lang/sink.h"

enum {
    MAX_TAB_STOPS = 32,
    MAX_MESSAGE_LENGTH = 50,
};

/*
 * A rule returns the whole length of its command. Where `have` bytes are too few to tell, it
 * returns a length above `have` that the command cannot be short of.
 */
struct shape {
    const char *pattern;
    uint64_t (*measure)(const struct shape *shape, const uint8_t *bytes, size_t have);
    uint8_t at, size, factor;
};

static uint64_t measure_fixed(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    size_t length = 1 + shape->size;

    (void)bytes, (void)have;
    for (const char *at = shape->pattern; *at; at++)
        length += *at == ' ';
    return length;
}

static uint64_t measure_counted(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    size_t header = shape->at + shape->size;
    uint64_t count = 0;

    if (have < header)
        return header;
    for (size_t i = header; i > shape->at; i--)
        count = count << 8 | bytes[i - 1];
    return header + count * shape->factor;
}

static uint64_t measure_string(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    if (have <= shape->at)
        return shape->at + 1;

    const uint8_t *end = memchr(bytes + shape->at, 0, have - shape->at);
    return (end ? (size_t)(end - bytes) : have) + 1;
}

static uint64_t measure_raster(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    (void)shape;
    return have < 8 ? 8 : 8 + (uint64_t)get_le16(bytes + 4) * get_le16(bytes + 6);
}

static uint64_t measure_image(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    (void)shape;
    return have < 4 ? 4 : 4 + bytes[2] * bytes[3] * 8;
}

static uint64_t measure_label_bitmap(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    size_t header = bytes[2] ? 13 : 11;

    (void)shape;
    if (have < header)
        return header;
    return header + (uint64_t)DIV_ROUND_UP(get_le16(bytes + 7), 8) * get_le16(bytes + 9);
}

static uint64_t measure_user_chars(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    uint64_t length = 5;

    (void)shape;
    if (have < length)
        return length;
    for (unsigned code = bytes[3]; code <= bytes[4]; code++) {
        if (have <= length)
            return length + 1;
        length += 1 + bytes[2] * bytes[length];
    }
    return length;
}

static uint64_t measure_star_chars(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    (void)shape;
    return have < 5 || bytes[4] < bytes[3] ? 5 : 5 + (bytes[4] - bytes[3] + 1) * 8;
}

static uint64_t measure_logos(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    uint64_t length = 3;

    (void)shape;
    if (have < length)
        return length;
    for (unsigned logo = 0; logo < bytes[2]; logo++) {
        if (have < length + 4)
            return length + 4;
        length += 4 + (uint64_t)get_le16(bytes + length) * get_le16(bytes + length + 2) * 8;
    }
    return length;
}

static uint64_t measure_macros(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    size_t header = have < 4 ? 4 : 4 + 2 * bytes[3];
    uint64_t length = header;

    (void)shape;
    for (size_t at = 4; at < header && header <= have; at += 2)
        length += bytes[at] << 8 | bytes[at + 1];
    return length;
}

/* Stops end with a NUL, or before one that is out of order or one too many. */
static uint64_t measure_tabs(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    (void)shape;
    for (size_t at = 2; at < have; at++) {
        if (bytes[at] == 0)
            return at + 1;
        if (at == 2 + MAX_TAB_STOPS || (at > 2 && bytes[at] <= bytes[at - 1]))
            return at;
    }
    return have + 1;
}

static uint64_t measure_message(const struct shape *shape, const uint8_t *bytes, size_t have)
{
    (void)shape;
    for (size_t at = 3; at < have; at++) {
        if (bytes[at] == '\r' || bytes[at] == '\n')
            return at + 1;
        if (at == 3 + MAX_MESSAGE_LENGTH)
            return at;
    }
    return MAX(have, 3) + 1;
}

#define FIXED(n) measure_fixed, 0, n, 0
#define COUNTED(at, size, factor) measure_counted, at, size, factor
#define STRING(at) measure_string, at, 0, 0
#define CUSTOM(rule) measure_##rule, 0, 0, 0
#define COMMAND(id, name, pattern, shape, summary) {pattern, shape},
static const struct shape shapes[] = {
#include "lang/commands.def"
};

static struct framer_pattern compile_pattern(enum command command)
{
    struct framer_pattern pattern = {.command = command};

    for (const char *text = shapes[command].pattern; *text; pattern.length++) {
        char *end;

        pattern.low[pattern.length] = pattern.high[pattern.length] = strtoul(text, &end, 16);
        if (*end == '-')
            pattern.high[pattern.length] = strtoul(end + 1, &end, 16);
        text = end;
    }
    return pattern;
}

void framer_init(struct framer *framer, const struct model *model)
{
    framer->count = 0;
    for (unsigned command = 0; command < COMMAND_COUNT; command++)
        if (model_has(model, command))
            framer->patterns[framer->count++] = compile_pattern(command);
}

static bool pattern_fits(const struct framer_pattern *pattern, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < MIN(length, pattern->length); i++)
        if (bytes[i] < pattern->low[i] || bytes[i] > pattern->high[i])
            return false;
    return true;
}

struct frame framer_next(const struct framer *framer, const uint8_t *bytes, size_t length)
{
    const struct framer_pattern *best = NULL;
    size_t text = 0;

    while (text < length && bytes[text] >= ' ')
        text++;
    if (text > 0)
        return (struct frame){FRAME_TEXT, COMMAND_COUNT, text};

    for (size_t i = 0; i < framer->count; i++) {
        const struct framer_pattern *pattern = &framer->patterns[i];

        if (pattern_fits(pattern, bytes, length) && (!best || pattern->length > best->length))
            best = pattern;
    }
    if (!best) {
        bool introducer = bytes[0] == ESC || bytes[0] == FS || bytes[0] == GS;
        return (struct frame){FRAME_UNKNOWN, COMMAND_COUNT, introducer && length > 1 ? 2 : 1};
    }
    if (best->length > length)
        return (struct frame){FRAME_INCOMPLETE, COMMAND_COUNT, length + 1};

    const struct shape *shape = &shapes[best->command];
    uint64_t whole = shape->measure(shape, bytes, length);
    return (struct frame){whole > length ? FRAME_INCOMPLETE : FRAME_COMMAND, best->command, whole};
}
