/* The simulator as a USB device. */
#pragma once

#include "model/model.h"
#include "sim/serve/end.h"

/* For `text`, see sim/usb/spec.h. The host counts as present for as long as it is plugged in. */
struct end *usb_end_new(const char *text, const struct model *model, struct error *error);
