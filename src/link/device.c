#include "link/device.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/error.h"
#include "link/privilege.h"
#include "link/sysfs.h"

/* From the kernel's list of devices; <linux/major.h> lacks them. */
enum {
    FIRST_SERIAL_MINOR = 64, /* Below it are the virtual consoles. */
    RFCOMM_MAJOR = 216,
};

/* Goes by the node's numbers, since merely opening some devices sets them off. */
static enum device_kind kind_of(const struct stat *status)
{
    unsigned number = major(status->st_rdev);
    unsigned unit = minor(status->st_rdev);
    char folder[URI_NAME_SIZE];
    char name[URI_NAME_SIZE];

    if (!S_ISCHR(status->st_mode) || number == TTYAUX_MAJOR)
        return DEVICE_UNFIT;
    if (number == TTY_MAJOR)
        return unit >= FIRST_SERIAL_MINOR ? DEVICE_SERIAL : DEVICE_UNFIT;
    if (number == RFCOMM_MAJOR)
        return DEVICE_RFCOMM;
    if (number >= UNIX98_PTY_SLAVE_MAJOR &&
        number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT)
        return DEVICE_PTY;

    snprintf(folder, sizeof(folder), "/sys/dev/char/%u:%u", number, unit);
    if (sysfs_read_link(name, sizeof(name), folder, "subsystem") && strcmp(name, "tty") == 0)
        return DEVICE_SERIAL;
    if (sysfs_read_link(name, sizeof(name), folder, "device/driver") && strcmp(name, "usblp") == 0)
        return DEVICE_USBLP;
    return DEVICE_UNFIT;
}

static enum link_result explain_failure(const char *path, int number, bool was_open,
                                        struct error *error)
{
    if (number == EBUSY || number == EWOULDBLOCK) {
        error_set(error, "%s is in use by another program", path);
        return LINK_BUSY;
    }
    error_set(error, "Cannot open %s: %s", path, strerror(number));
    if (number == EACCES || number == EPERM)
        return was_open ? LINK_ABSENT : LINK_REFUSED;
    return number == ENOTDIR || number == ELOOP ? LINK_REFUSED : LINK_ABSENT;
}

enum link_result device_node_open(int *fd, const char *path, bool was_open, struct error *error)
{
    privilege_use_reserve(true);
    *fd = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    privilege_use_reserve(false);
    if (*fd < 0)
        return explain_failure(path, errno, was_open, error);
    if (flock(*fd, LOCK_EX | LOCK_NB) == 0)
        return LINK_OK;

    enum link_result result = explain_failure(path, errno, was_open, error);

    close(*fd);
    *fd = -1;
    return result;
}

static enum link_result examine(struct device_link *device, struct stat *status,
                                struct error *error)
{
    const char *path = device->settings.path;

    privilege_use_reserve(true);

    int failed = stat(path, status);

    privilege_use_reserve(false);
    if (failed)
        return explain_failure(path, errno, device->was_open, error);

    device->kind = kind_of(status);
    if (device->kind == DEVICE_UNFIT) {
        error_set(error, "%s is neither a serial port nor a USB printer", path);
        return LINK_REFUSED;
    }
    return LINK_OK;
}

static enum link_result start(struct device_link *device, const struct stat *examined,
                              struct error *error)
{
    struct stat opened;

    if (fstat(device->fd, &opened) < 0 || !S_ISCHR(opened.st_mode) ||
        opened.st_rdev != examined->st_rdev) {
        error_set(error, "%s changed while it was being opened", device->settings.path);
        return LINK_ABSENT;
    }
    if (device->kind == DEVICE_USBLP)
        return usblp_start(device, error);
    return serial_start(device, error);
}

enum link_result device_link_open(struct link *link, int timeout_ms, struct error *error)
{
    struct device_link *device = device_link_of(link);
    struct stat status;
    enum link_result result = examine(device, &status, error);

    (void)timeout_ms;
    if (result != LINK_OK)
        return result;
    result = device_node_open(&device->fd, device->settings.path, device->was_open, error);
    if (result != LINK_OK)
        return result;
    result = start(device, &status, error);
    if (result == LINK_OK)
        device->was_open = true;
    else
        close(device->fd);
    return result;
}

void device_link_free(struct link *link)
{
    free(link);
}

struct link *device_link_new(const struct uri_device *settings)
{
    static const struct link_ops unopened_ops = {.open = device_link_open,
                                                 .free = device_link_free};
    struct device_link *device = malloc(sizeof(*device));

    if (!device)
        return NULL;
    *device = (struct device_link){.link.ops = &unopened_ops, .settings = *settings, .fd = -1};
    return &device->link;
}
