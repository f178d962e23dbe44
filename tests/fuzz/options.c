/* A job's option string, for one model or another. */
#include <stdlib.h>
#include <string.h>

#include "cups/options.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;

    char *text = strndup((const char *)data + 1, size - 1);
    struct invocation invocation = {.model = model_table[data[0] % model_count],
                                    .settings = settings_default()};
    const struct settings *settings = &invocation.settings;

    invocation.option_count = cupsParseOptions(text, 0, &invocation.options);
    options_read(&invocation, text, OPTIONS_QUIET);
    if (settings->feed_after_mm > 100 || settings->logo > invocation.model.logo_count ||
        abs(settings->darkness) > MAX_DARKNESS || !(settings->label_x_mm <= 40))
        abort();
    cupsFreeOptions(invocation.option_count, invocation.options);
    free(text);
    return 0;
}
