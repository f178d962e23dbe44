/* Creates a queue. The scheduler supplies the PPD, so no path to it is compiled in. */
#pragma once

#include "escposctl/queue.h"

struct installation {
    const char *name, *device;
    const struct model *model;
    int option_count;
    cups_option_t *options; /* the queue's defaults, by the PPD's keywords */
    bool make_default;
};

/* Replaces a queue of the same name. An option or choice that the PPD lacks is an error. */
int install_queue(const struct installation *installation, struct error *error) MUST_CHECK;
