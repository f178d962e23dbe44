/* A device that writes down its events, for the tests of this folder. */
#pragma once

#include <string.h>

#include "sim/device/device.h"
#include "unit/unit.h"

#define MS INT64_C(1000)
#define SEND(rig, literal) rig_send((rig), (literal), sizeof(literal) - 1)
#define EXPECT(rig, literal) rig_expect((rig), (literal), sizeof(literal) - 1, __LINE__)

struct rig {
    struct device *device;
    int64_t now;
    unsigned counts[DEVICE_FAULT_OFF + 1];
    struct device_event latest[DEVICE_FAULT_OFF + 1];
};

static inline void rig_on_event(void *context, const struct device_event *event)
{
    struct rig *rig = context;

    rig->counts[event->type]++;
    rig->latest[event->type] = *event;
}

static inline void rig_start(struct rig *rig, const struct model *model,
                             struct device_config config)
{
    config.on_event = rig_on_event;
    config.context = rig;
    *rig = (struct rig){.device = device_new(model, &config)};
    ck_assert_ptr_nonnull(rig->device);
}

static inline void rig_start_instant(struct rig *rig, const char *model)
{
    rig_start(rig, unit_model(model), (struct device_config){0});
}

static inline void rig_pass(struct rig *rig, int64_t time)
{
    rig->now += time;
    device_advance(rig->device, rig->now);
}

/* Lets as much time pass as the bytes need to get onto the wire. */
static inline void rig_send(struct rig *rig, const void *bytes, size_t length)
{
    for (size_t sent = 0; sent < length;) {
        if (device_room(rig->device) == 0) {
            ck_assert(device_next_change(rig->device) != DEVICE_NEVER);
            rig_pass(rig, device_next_change(rig->device) - rig->now);
        }
        sent += device_write(rig->device, (const uint8_t *)bytes + sent, length - sent);
    }
}

/* A GS v 0 picture, 64 dots wide, is 8 bytes of header and 8 bytes a row. */
static inline void rig_send_header(struct rig *rig, unsigned rows)
{
    rig_send(rig, (uint8_t[]){0x1d, 'v', '0', 0, 8, 0, rows & 0xff, rows >> 8}, 8);
}

static inline void rig_send_rows(struct rig *rig, unsigned rows)
{
    while (rows-- > 0)
        SEND(rig, "\xff\xff\xff\xff\xff\xff\xff\xff");
}

static inline void rig_send_band(struct rig *rig, unsigned rows)
{
    rig_send_header(rig, rows);
    rig_send_rows(rig, rows);
}

/* All that the printer has sent since the last look must be these bytes. */
static inline void rig_expect(struct rig *rig, const void *bytes, size_t length, int line)
{
    uint8_t got[64] = {0};
    size_t count = device_read(rig->device, got, sizeof(got));

    ck_assert_msg(count == length && memcmp(got, bytes, length) == 0,
                  "line %d: got %zu bytes: %02x %02x %02x %02x", line, count, got[0], got[1],
                  got[2], got[3]);
}

static inline unsigned rig_inked_rows(const struct rig *rig)
{
    const struct paper *paper = printer_paper(device_printer(rig->device));
    unsigned count = 0;

    for (long row = 0; row < paper_height(paper); row++)
        count += paper_dot(paper, INK_BLACK, 0, row);
    return count;
}
