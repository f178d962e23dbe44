/* From option names and choices to settings. */
#pragma once

#include "cups/invocation.h"

/*
 * Fills in `settings` from the queue's defaults, then from other drivers' options on the job, then
 * from our own. A value that cannot be used changes nothing. `device_uri` may be NULL.
 */
void options_read(struct invocation *invocation, const char *device_uri,
                  enum option_warnings warnings);

/* Applies one of our options. False if the value is none that the model can use. */
bool option_apply(struct invocation *invocation, const char *name, const char *value);

/* The same for an option of Epson's driver or of zj-58. Other names are accepted and ignored. */
bool foreign_option_apply(struct invocation *invocation, const char *name, const char *value);

/* The place of `value`, in any case, among choices that spaces separate; or -1. */
int choice_index(const char *choices, const char *value);
