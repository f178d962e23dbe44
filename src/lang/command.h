/* The commands of all printer languages, by name. commands.def lists them. */
#pragma once

enum command {
#define COMMAND(id, ...) CMD_##id,
#include "lang/commands.def"
#undef COMMAND
    COMMAND_COUNT
};

/* As the manuals write it: "GS v 0". */
const char *command_name(enum command command);

/* What it does, in a few words. */
const char *command_summary(enum command command);
