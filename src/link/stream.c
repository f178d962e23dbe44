#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "link/implementation.h"

enum link_result stream_wait(int fd, unsigned wanted, struct link_wait *wait, int limit_ms,
                             struct error *error)
{
    struct pollfd own = {.fd = fd};

    if (wanted & LINK_READABLE)
        own.events |= POLLIN;
    if (wanted & LINK_WRITABLE)
        own.events |= POLLOUT;

    enum link_result result = link_poll(wait, &own, 1, limit_ms, error);

    if (result != LINK_OK)
        return result;
    /* The printer's last words come before the news that it has gone. */
    if (own.revents & POLLIN)
        wait->ready |= LINK_READABLE;
    if (own.revents & (POLLHUP | POLLERR | POLLNVAL))
        return wait->ready ? LINK_OK : link_lost(0, error);
    if (own.revents & POLLOUT)
        wait->ready |= LINK_WRITABLE;
    return LINK_OK;
}

enum link_result stream_result(ssize_t returned, size_t *count, struct error *error)
{
    if (returned < 0 && errno != EAGAIN && errno != EINTR)
        return link_lost(errno, error);
    *count = returned < 0 ? 0 : (size_t)returned;
    return LINK_OK;
}

enum link_result stream_read(int fd, void *data, size_t size, size_t *count, struct error *error)
{
    ssize_t returned = read(fd, data, size);

    return returned ? stream_result(returned, count, error) : link_lost(0, error);
}

size_t stream_unsent(int fd)
{
    int count = 0;

    return ioctl(fd, TIOCOUTQ, &count) == 0 && count > 0 ? (size_t)count : 0;
}
