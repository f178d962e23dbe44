/* Whatever a printer replies, its ID is clean and means the same when parsed again. */
#include "link/device_id.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct device_id id, again;

    device_id_parse_reply(&id, data, size);
    for (const char *at = id.text; *at; at++)
        assert(*at >= ' ' && *at <= '~' && !strchr("\"'\\", *at));
    device_id_parse(&again, id.text);
    assert(strcmp(id.text, again.text) == 0);
    assert(device_id_model(&id) == device_id_model(&again));
    assert(!device_id_speaks_escpos(&id) || !device_id_is_foreign(&id));
    return 0;
}
