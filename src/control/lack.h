/*
 * The builders in this folder return 0, or a negative number with `error` set. That number is
 * CONTROL_LACKS if nothing is wrong with the request except that the model cannot do it.
 */
#pragma once

#include "base/error.h"
#include "model/model.h"

enum {
    CONTROL_LACKS = -2
};

/* Records that the model has no `feature`, and returns CONTROL_LACKS. */
static inline int control_lacks(struct error *error, const struct model *model, const char *feature)
{
    error_set(error, "The %s %s has no %s", model->maker, model->title, feature);
    return CONTROL_LACKS;
}
