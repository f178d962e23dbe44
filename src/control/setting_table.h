/* The settings of each family of commands. A table ends with an entry that has no name. */
#pragma once

#include "control/setting.h"

#define SETTING_CHOICES(...)                                                                       \
    .choices = (const char *const[]){__VA_ARGS__},                                                 \
    .choice_count = ARRAY_SIZE(((const char *const[]){__VA_ARGS__}))

/* US - and US w */
extern const struct setting echoed_settings[];

/* GS ( E */
extern const struct setting setup_settings[];

/* The index of `value` among the setting's choices, or -1. */
int setting_find_choice(const struct setting *setting, const char *value);

/* GS ( E changes settings only between these two. */
int setup_enter(const struct dialogue *dialogue, struct error *error) MUST_CHECK;
int setup_leave(const struct dialogue *dialogue, struct error *error) MUST_CHECK;
