#include "sim/usb/spec.h"

#include <stdio.h>
#include <string.h>

#include "link/uri.h"

static bool take_flag(bool *flag, const char *name, const char *word, size_t length)
{
    if (length != strlen(name) || strncmp(word, name, length) != 0)
        return false;
    *flag = true;
    return true;
}

static bool take_value(char *value, size_t size, const char *key, const char *word, size_t length)
{
    size_t skip = strlen(key);

    if (strncmp(word, key, skip) != 0 || length - skip >= size)
        return false;
    snprintf(value, size, "%.*s", (int)(length - skip), word + skip);
    return true;
}

static bool take_word(struct usb_spec *spec, const char *word, size_t length)
{
    return take_value(spec->serial, sizeof(spec->serial), "serial=", word, length) ||
           take_value(spec->udc, sizeof(spec->udc), "udc=", word, length) ||
           take_flag(&spec->vendor_class, "vendor-class", word, length) ||
           take_flag(&spec->one_way, "one-way", word, length) ||
           take_flag(&spec->composite, "composite", word, length) ||
           take_flag(&spec->chatty, "chatty", word, length) ||
           take_flag(&spec->stalls_id, "id=stall", word, length) ||
           take_value(spec->id, sizeof(spec->id), "id=", word, length);
}

int usb_spec_parse(struct usb_spec *spec, const char *text, const struct model *model,
                   struct error *error)
{
    size_t length = strcspn(text, ",");
    char address[URI_SIZE];
    struct uri uri;

    snprintf(address, sizeof(address), "escpos:/usb/%.*s", (int)length, text);
    if (strchr(address, '?') || uri_parse(&uri, address, error) < 0)
        return error_set(error,
                         "A USB device begins with VENDOR:PRODUCT in hex, such as 0416:5011");

    *spec = (struct usb_spec){.vendor = uri.usb.vendor, .product = uri.usb.product, .model = model};
    if (model->device_id)
        snprintf(spec->id, sizeof(spec->id), "%s", model->device_id);
    else
        snprintf(spec->id, sizeof(spec->id), "MFG:%s;MDL:%s;CMD:ESC/POS;", model->maker,
                 model->title);

    for (text += length; *text; text += length) {
        text++;
        length = strncmp(text, "id=", 3) == 0 ? strlen(text) : strcspn(text, ",");
        if (!take_word(spec, text, length))
            return error_set(error, "Unknown or overlong USB setting '%.*s'", (int)MIN(length, 40),
                             text);
    }
    return 0;
}
