/* CUPS command files: "#CUPS-COMMAND", then a maintenance command on each line. */
#pragma once

#include "control/lack.h"
#include "job/settings.h"

enum {
    COMMAND_FILE_MAX_BYTES = 4096
};

struct command_run {
    const struct model *model;
    const struct settings *settings;
    struct sink *out;  /* to memory; after a failure, nothing in it may be sent */
    bool wants_status; /* set by ReportStatus, which puts no bytes */
};

int command_file_run(struct command_run *run, const char *text, size_t length,
                     struct error *error) MUST_CHECK;
