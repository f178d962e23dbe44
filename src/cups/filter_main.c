#include "cups/filter_main.h"

#include <stdlib.h>

#include "cups/log.h"

int filter_main(int argc, char **argv, enum option_warnings warnings, filter_work *work)
{
    const volatile sig_atomic_t *cancelled = invocation_catch_signals();
    struct invocation invocation;
    struct error error;
    int result = invocation_open(&invocation, argc, argv, warnings, &error);

    if (result == 0) {
        result = work(&invocation, cancelled, &error);
        invocation_close(&invocation);
    }
    if (result == 0 || *cancelled)
        return EXIT_SUCCESS;
    log_error("%s", error.message);
    return EXIT_FAILURE;
}
