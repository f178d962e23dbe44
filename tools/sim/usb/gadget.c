#include "sim/usb/gadget.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"

#define GADGETS "/sys/kernel/config/usb_gadget/"
#define STRINGS "strings/0x409"
#define CONFIG "configs/c.1"
#define FUNCTION_LINK CONFIG "/printer"

enum {
    NAME_SIZE = 128
};

static int put(const struct gadget *gadget, const char *attribute, const char *text)
{
    int fd = openat(gadget->folder, attribute, O_WRONLY | O_CLOEXEC);

    if (fd < 0)
        return -1;

    int result = io_write_all(fd, text, strlen(text));

    close(fd);
    return result;
}

static int put_number(const struct gadget *gadget, const char *attribute, unsigned number)
{
    char text[16];

    snprintf(text, sizeof(text), "%u", number);
    return put(gadget, attribute, text);
}

static void name_function(char path[NAME_SIZE], const struct gadget *gadget)
{
    snprintf(path, NAME_SIZE, GADGETS "%s/functions/ffs.%s", gadget->name, gadget->name);
}

static int describe(const struct gadget *gadget, const struct usb_spec *spec)
{
    char function[NAME_SIZE];

    name_function(function, gadget);
    if (put_number(gadget, "idVendor", spec->vendor) < 0 ||
        put_number(gadget, "idProduct", spec->product) < 0 ||
        mkdirat(gadget->folder, STRINGS, 0755) < 0 ||
        put(gadget, STRINGS "/manufacturer", spec->model->maker) < 0 ||
        put(gadget, STRINGS "/product", spec->model->title) < 0 ||
        put(gadget, STRINGS "/serialnumber", spec->serial) < 0 ||
        mkdirat(gadget->folder, CONFIG, 0755) < 0 || mkdir(function, 0755) < 0)
        return -1;
    return symlinkat(function, gadget->folder, FUNCTION_LINK);
}

/* The mount is at once detached, and lives on for as long as a descriptor leads into it. */
static int mount_function(struct gadget *gadget)
{
    char place[] = "/run/escpos-sim-XXXXXX";

    if (!mkdtemp(place))
        return -1;
    if (mount(gadget->name, place, "functionfs", 0, NULL) == 0) {
        gadget->endpoints = open(place, O_PATH | O_DIRECTORY | O_CLOEXEC);
        (void)umount2(place, MNT_DETACH);
    }
    (void)rmdir(place);
    return gadget->endpoints < 0 ? -1 : 0;
}

int gadget_create(struct gadget *gadget, const struct usb_spec *spec, struct error *error)
{
    char path[NAME_SIZE];

    *gadget = (struct gadget){.endpoints = -1};
    snprintf(gadget->name, sizeof(gadget->name), "escpos%d", (int)getpid());
    snprintf(gadget->udc, sizeof(gadget->udc), "%s", spec->udc);
    snprintf(path, sizeof(path), GADGETS "%s", gadget->name);
    if (mkdir(path, 0755) < 0)
        return error_set_errno(error, "Cannot make a USB gadget, which takes root and the modules "
                                      "usb_f_fs and dummy_hcd");
    gadget->folder = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (gadget->folder < 0 || describe(gadget, spec) < 0 || mount_function(gadget) < 0) {
        error_set_errno(error, "Cannot set up the USB gadget");
        gadget_destroy(gadget);
        return -1;
    }
    return 0;
}

int gadget_plug(struct gadget *gadget, struct error *error)
{
    glob_t controllers;
    int result = -1;

    if (gadget->udc[0]) {
        if (put(gadget, "UDC", gadget->udc) < 0)
            return error_set_errno(error, "Cannot use the USB device controller %s", gadget->udc);
        return 0;
    }
    if (glob("/sys/class/udc/*", 0, NULL, &controllers) == 0) {
        for (size_t i = 0; result < 0 && i < controllers.gl_pathc; i++) {
            snprintf(gadget->udc, sizeof(gadget->udc), "%s",
                     strrchr(controllers.gl_pathv[i], '/') + 1);
            result = put(gadget, "UDC", gadget->udc);
        }
        globfree(&controllers);
    }
    return result < 0 ? error_set(error, "No USB device controller is free; dummy_hcd makes some")
                      : 0;
}

void gadget_unplug(struct gadget *gadget)
{
    (void)put(gadget, "UDC", "\n");
}

void gadget_destroy(struct gadget *gadget)
{
    char path[NAME_SIZE];

    if (gadget->endpoints >= 0)
        close(gadget->endpoints);
    name_function(path, gadget);
    (void)unlinkat(gadget->folder, FUNCTION_LINK, 0);
    (void)rmdir(path);
    (void)unlinkat(gadget->folder, CONFIG, AT_REMOVEDIR);
    (void)unlinkat(gadget->folder, STRINGS, AT_REMOVEDIR);
    close(gadget->folder);
    snprintf(path, sizeof(path), GADGETS "%s", gadget->name);
    (void)rmdir(path);
}
