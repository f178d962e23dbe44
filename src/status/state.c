#include "status/state.h"

#include <strings.h>

#include "base/util.h"

static const struct {
    const char *keyword, *message;
} reasons_table[] = {
#define REASON(id, keyword, message) {keyword, message},
#include "status/reasons.def"
#undef REASON
};

/* A reason holds if any of `bits` is set in that byte of a report. */
struct indicator {
    uint8_t byte, bits;
    enum reason reason;
};

const char *reason_keyword(enum reason reason)
{
    return reasons_table[reason].keyword;
}

const char *reason_message(enum reason reason)
{
    return reasons_table[reason].message;
}

enum reason reason_first(unsigned reasons)
{
    return ffs(reasons) - 1;
}

bool state_is_stopped(const struct printer_state *state)
{
    return state->reasons & ~REASON_BIT(REASON_MEDIA_LOW);
}

static void take_report(struct printer_state *state, const uint8_t *report,
                        const struct indicator *indicators, size_t count)
{
    const unsigned vague = REASON_BIT(REASON_OFFLINE) | REASON_BIT(REASON_MEDIA_LOW);
    unsigned reasons = 0;

    for (size_t i = 0; i < count; i++)
        if (report[indicators[i].byte] & indicators[i].bits)
            reasons |= REASON_BIT(indicators[i].reason);

    /* Every fault takes a printer offline, and an empty roll is a low one too. */
    if (reasons & ~vague)
        reasons &= ~REASON_BIT(REASON_OFFLINE);
    if (reasons & REASON_BIT(REASON_MEDIA_EMPTY))
        reasons &= ~REASON_BIT(REASON_MEDIA_LOW);
    state->reasons = reasons;
    state->known = true;
}

static enum drawer_pin drawer_pin(uint8_t byte)
{
    return byte & 0x04 ? DRAWER_PIN_HIGH : DRAWER_PIN_LOW;
}

void state_take_realtime(struct printer_state *state, const uint8_t replies[4])
{
    static const struct indicator indicators[] = {
        {0, 0x08, REASON_OFFLINE},    {1, 0x04, REASON_COVER_OPEN}, {1, 0x20, REASON_MEDIA_EMPTY},
        {2, 0x04, REASON_MEDIA_JAM},  {2, 0x08, REASON_CUTTER_JAM}, {2, 0x20, REASON_BROKEN},
        {2, 0x40, REASON_OVERHEATED}, {3, 0x0c, REASON_MEDIA_LOW},  {3, 0x60, REASON_MEDIA_EMPTY},
    };
    uint8_t report[4] = {replies[0], replies[1], replies[2], replies[3]};

    /* Some manuals leave the mechanism bit undefined, so it counts only beside "error". */
    if (!(report[1] & 0x40))
        report[2] &= ~0x04;
    take_report(state, report, indicators, ARRAY_SIZE(indicators));
    state->drawer = drawer_pin(report[0]);
    state->printing = report[0] & 0x40;
    state->gave_up = report[0] & 0x80;
}

void state_take_automatic(struct printer_state *state, const uint8_t frame[4])
{
    static const struct indicator indicators[] = {
        {0, 0x08, REASON_OFFLINE},    {0, 0x20, REASON_COVER_OPEN},  {1, 0x04, REASON_MEDIA_JAM},
        {1, 0x08, REASON_CUTTER_JAM}, {1, 0x20, REASON_BROKEN},      {1, 0x40, REASON_OVERHEATED},
        {2, 0x03, REASON_MEDIA_LOW},  {2, 0x0c, REASON_MEDIA_EMPTY},
    };
    uint8_t report[4] = {frame[0], frame[1], frame[2], frame[3]};

    /* Likewise, beside "offline". */
    if (!(report[0] & 0x08))
        report[1] &= ~0x04;
    take_report(state, report, indicators, ARRAY_SIZE(indicators));
    state->drawer = drawer_pin(report[0]);
}

void state_take_star(struct printer_state *state, const uint8_t frame[6])
{
    static const struct indicator indicators[] = {
        {2, 0x08, REASON_OFFLINE},    {2, 0x20, REASON_COVER_OPEN},  {3, 0x04, REASON_MEDIA_JAM},
        {3, 0x08, REASON_CUTTER_JAM}, {3, 0x20, REASON_BROKEN},      {3, 0x40, REASON_OVERHEATED},
        {5, 0x04, REASON_MEDIA_LOW},  {5, 0x08, REASON_MEDIA_EMPTY},
    };

    take_report(state, frame, indicators, ARRAY_SIZE(indicators));
    state->drawer = drawer_pin(frame[2]);
}

void state_take_paper(struct printer_state *state, bool present)
{
    state->reasons = present ? 0 : REASON_BIT(REASON_MEDIA_EMPTY);
    state->known = true;
}
