/* GS ( C: the user's records in flash memory. */
#include <string.h>

#include "sim/commands/actions.h"
#include "sim/commands/queries.h"

enum {
    MEMORY_SIZE = 8192,  /* no manual gives it */
    RECORD_OVERHEAD = 3, /* its key and a terminator */
};

static size_t memory_used(const struct printer *printer)
{
    size_t used = 0;

    for (const struct item *item = printer->store.shelves[SHELF_RECORDS]; item; item = item->next)
        used += item->length + RECORD_OVERHEAD;
    return used;
}

static void put_record(struct printer *printer, unsigned key, const uint8_t *data, size_t length)
{
    const struct item *old = store_get(&printer->store, SHELF_RECORDS, key);
    size_t room = MEMORY_SIZE - memory_used(printer) + (old ? old->length + RECORD_OVERHEAD : 0);

    for (size_t i = 0; i < length; i++)
        if (!printer_check_span(printer, "d", data[i], 32, 254))
            return;
    if (printer_check_span(printer, "the size in bytes", length + RECORD_OVERHEAD, 0, room))
        printer_has_room(printer, store_put(&printer->store, SHELF_RECORDS, key, data, length));
}

static void use_record(struct printer *printer, const struct request *request, unsigned function)
{
    unsigned key;

    if (!request_check_length(printer, request, function == 1 ? 6 : 5,
                              function == 1 ? UINT16_MAX : 5) ||
        !query_read_key(printer, request->bytes + 8, &key))
        return;

    const struct item *record = store_get(&printer->store, SHELF_RECORDS, key);
    if (function == 0)
        store_drop(&printer->store, SHELF_RECORDS, key);
    else if (function == 1)
        put_record(printer, key, request->bytes + 10, request->length - 10);
    else
        transfer_start(printer, 0x70, record ? record->bytes : request->bytes,
                       record ? record->length : 0);
}

static void use_memory(struct printer *printer, const struct request *request, unsigned function)
{
    unsigned length = function == 6 ? 6 : 3;

    if (!request_check_length(printer, request, length, length))
        return;
    if (function == 3)
        query_reply(printer, 0x28, "%zu", memory_used(printer));
    else if (function == 4)
        query_reply(printer, 0x29, "%zu", MEMORY_SIZE - memory_used(printer));
    else if (function == 5)
        transfer_keys(printer, 0x71, SHELF_RECORDS);
    else if (memcmp(request->bytes + 8, "CLR", 3) == 0)
        store_clear(&printer->store, SHELF_RECORDS);
    else
        printer_complain(printer, "this function must end in \"CLR\"");
}

static void run_user_memory(struct printer *printer, const struct request *request)
{
    if (!request_check_length(printer, request, 3, UINT16_MAX) ||
        !printer_check(printer, "m", request->bytes[5], "0") ||
        !printer_check(printer, "fn", request->bytes[6], "0-6 48-54") ||
        !printer_check(printer, "b", request->bytes[7], "0"))
        return;

    unsigned function = digit_value(request->bytes[6]);
    printer_describe(printer, "function %u", function);
    if (function <= 2)
        use_record(printer, request, function);
    else
        use_memory(printer, request, function);
}

const struct action memory_actions[] = {
    {CMD_USER_MEMORY, run_user_memory, NULL},
    ACTIONS_END,
};
