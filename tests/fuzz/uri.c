/* Any text is either a URI within the stated bounds, or refused with a message of one line. */
#include "link/uri.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void try_uri(const char *text)
{
    struct error error;
    struct uri uri;

    if (uri_parse(&uri, text, &error) < 0)
        assert(error.message[0] && !strchr(error.message, '\n'));
    else if (uri.kind == URI_NETWORK)
        assert(uri.network.host[0] && uri.network.port >= 1 && uri.network.port <= UINT16_MAX);
    else if (uri.kind == URI_DEVICE)
        assert(uri.device.path[0] == '/' && uri.device.baud > 0 &&
               uri.device.parity <= PARITY_MARK);
    else
        assert(!strchr(uri.usb.port, '/') && uri.usb.interface <= UINT8_MAX);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const starts[] = {"", "escpos://", "escpos://[", "escpos:/",
                                         "escpos:/usb/1:2?"};

    for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
        char *text = calloc(strlen(starts[i]) + size + 1, 1);

        assert(text);
        memcpy(stpcpy(text, starts[i]), data, size);
        try_uri(text);
        free(text);
    }
    return 0;
}
