/* The settings that a printer keeps in its own memory. */
#pragma once

#include "control/dialogue.h"
#include "control/lack.h"

enum {
    SETTING_VALUE_SIZE = REPLY_MAX,
    SETTING_HELP_SIZE = 200,
};

struct setting {
    const char *name, *summary;
    enum command command; /* a model has the setting if it has this */
    uint8_t item;         /* which of that command's settings it is */
    /* The values, each at the index that the printer knows it by; or else how to write one. */
    const char *const *choices;
    size_t choice_count;
    const char *syntax;
    bool changes_link; /* the device URI must then be changed to match */

    /* Puts the command that sets `value`. False if it is no value of this setting. */
    bool (*encode)(const struct setting *setting, const char *value, struct sink *out);
    /* NULL if the printer cannot be asked. */
    int (*read)(const struct setting *setting, const struct dialogue *dialogue,
                char value[SETTING_VALUE_SIZE], struct error *error);
};

struct assignment {
    const struct setting *setting;
    const char *value;
};

/* The model's first setting, or the one after `previous`; NULL after the last. */
const struct setting *setting_next(const struct model *model, const struct setting *previous);

/* NULL if the model has none of that name. */
const struct setting *setting_find(const struct model *model, const char *name);

/* Writes the setting's values for people, as in "label, receipt". */
void setting_describe_values(const struct setting *setting, char text[SETTING_HELP_SIZE]);

int setting_check(const struct assignment *assignment, struct error *error) MUST_CHECK;

/*
 * Makes checked assignments, and holds each against the printer's echo or reads it back where it
 * can. A printer with a set-up mode restarts at the end.
 */
int settings_write(const struct assignment *assignments, size_t count,
                   const struct dialogue *dialogue, struct error *error) MUST_CHECK;
