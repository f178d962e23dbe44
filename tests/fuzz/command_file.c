#include "control/command_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct settings settings = settings_default();
    struct sink out = sink_to_memory();
    struct error error;

    if (size == 0)
        return 0;

    struct command_run run = {&model_table[data[0] % model_count], &settings, .out = &out};
    if (command_file_run(&run, (const char *)data + 1, size - 1, &error) < 0 && !error.message[0])
        __builtin_trap();
    sink_release(&out);
    return 0;
}
