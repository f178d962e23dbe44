#include "list.h"

#include <stdio.h>

#include <cups/backend.h>

#include "base/error.h"
#include "cups/log.h"
#include "link/discover.h"
#include "link/privilege.h"

static void report_printer(const struct discovery *found, void *context)
{
    char info[sizeof(found->name) + sizeof(found->place) + sizeof(" (ESC/POS, )")];

    (void)context;
    snprintf(info, sizeof(info), "%s (ESC/POS, %s)", found->name, found->place);
    cupsBackendReport("direct", found->uri, found->name, info, found->id.text, NULL);
}

static void report_port(const struct discovery *found, void *context)
{
    char info[sizeof(found->place) + sizeof("ESC/POS printer on ")];

    (void)context;
    snprintf(info, sizeof(info), "ESC/POS printer on %s", found->place);
    cupsBackendReport("serial", found->uri, "Unknown", info, NULL, NULL);
}

int list_devices(void)
{
    struct error error;

    if (privilege_drop(NULL, &error) < 0) {
        log_error("%s", error.message);
        return CUPS_BACKEND_FAILED;
    }
    cupsBackendReport("network", "escpos", "Unknown", "ESC/POS printer on the network", NULL, NULL);
    discover_usb(report_printer, NULL);
    discover_serial(report_port, NULL);
    return fflush(stdout) == 0 && !ferror(stdout) ? CUPS_BACKEND_OK : CUPS_BACKEND_FAILED;
}
