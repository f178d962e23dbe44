#include "link/sysfs.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "link/device_id.h"

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

bool sysfs_read(char *out, size_t size, const char *folder, const char *attribute)
{
    char path[PATH_MAX];
    char text[DEVICE_ID_SIZE];
    int fd = join(path, folder, attribute) ? open(path, O_RDONLY | O_CLOEXEC) : -1;

    *out = '\0';
    if (fd < 0)
        return false;

    ssize_t length = read(fd, text, sizeof(text));

    close(fd);
    if (length > 0)
        device_text_clean(out, size, text, (size_t)length);
    return *out != '\0';
}

bool sysfs_read_link(char *out, size_t size, const char *folder, const char *name)
{
    char path[PATH_MAX];
    char target[PATH_MAX];
    ssize_t length = join(path, folder, name) ? readlink(path, target, sizeof(target) - 1) : -1;

    *out = '\0';
    if (length <= 0)
        return false;
    target[length] = '\0';

    const char *slash = strrchr(target, '/');
    const char *last = slash ? slash + 1 : target;

    device_text_clean(out, size, last, strlen(last));
    return true;
}
