#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int io_write_all(int fd, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = write(fd, (const uint8_t *)bytes + done, length - done);

        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            return -1;
    }
    return 0;
}

ssize_t io_read_all(int fd, void *bytes, size_t length)
{
    size_t done = 0;

    while (done < length) {
        ssize_t count = read(fd, (uint8_t *)bytes + done, length - done);

        if (count > 0)
            done += count;
        else if (count == 0)
            break;
        else if (errno != EINTR)
            return -1;
    }
    return done;
}

int io_open_scratch(const char *directory)
{
    char *path;

    if (asprintf(&path, "%s/escpos-XXXXXX", directory ? directory : "/tmp") < 0)
        return -1;

    int fd = mkostemp(path, O_CLOEXEC);
    if (fd >= 0 && unlink(path) < 0) {
        close(fd);
        fd = -1;
    }
    free(path);
    return fd;
}
