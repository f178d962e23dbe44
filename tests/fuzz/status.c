/* Any replies, between any queries, in any model's dialect or the probe's. */
#include <assert.h>

#include "status/clock.h"
#include "status/monitor.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void ask(struct monitor *monitor, unsigned choice, struct sink *out)
{
    if (choice == 0)
        monitor_put_poll(monitor, out);
    else if (choice == 1)
        monitor_put_mark(monitor, out);
    else if (choice == 2)
        monitor_note_command(monitor, CMD_RT_STATUS, (const uint8_t[]){DLE, EOT, 1});
    else if (choice == 3)
        monitor_note_command(monitor, CMD_SEND_STATUS, (const uint8_t[]){GS, 'r', 1});
    else if (choice == 4)
        monitor_restart(monitor);
}

/* The first byte picks a model. Then each byte picks a query and the length of the next piece. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *end = data + size;
    struct sink out = sink_to_memory();
    struct monitor monitor;
    struct reply reply;
    int64_t now = 0;

    if (size == 0)
        return 0;
    monitor_init(&monitor, *data < model_count ? &model_table[*data] : NULL, 0);
    for (data++; data < end; now += SECONDS(1)) {
        uint8_t choice = *data++;
        const uint8_t *piece_end = data + MIN(choice >> 3, end - data);

        ask(&monitor, choice & 7, &out);
        while (monitor_take(&monitor, &data, piece_end, now, &reply))
            assert(reply.length > 0 && reply.length <= REPLY_MAX);
        assert(data == piece_end);
        assert(monitor.marks_answered <= monitor.marks_asked);
        assert(monitor.state.reasons < REASON_BIT(REASON_COUNT));
    }
    sink_release(&out);
    return 0;
}
