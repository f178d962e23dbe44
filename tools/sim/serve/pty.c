#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <termios.h>
#include <unistd.h>

#include "sim/serve/end.h"

struct pty_end {
    struct end end; /* its doorbell watches for the slave to be opened */
    int master;
};

static int pty_accept(struct end *end)
{
    struct pty_end *pty = (struct pty_end *)end;
    struct pollfd master = {.fd = pty->master, .events = POLLIN};
    char events[1024];

    while (read(end->doorbell, events, sizeof(events)) > 0)
        continue;
    /* A host that has come and gone already counts if it has left data. */
    return poll(&master, 1, 0) > 0 && master.revents == POLLHUP ? -1 : pty->master;
}

static void pty_release(struct end *end, bool abruptly)
{
    (void)end, (void)abruptly;
}

static void pty_free(struct end *end)
{
    struct pty_end *pty = (struct pty_end *)end;

    if (end->doorbell >= 0)
        close(end->doorbell);
    if (pty->master >= 0)
        close(pty->master);
    free(pty);
}

/* So that `cat job.bin >/dev/pts/N` needs no stty. */
static int make_raw(int master)
{
    struct termios settings;

    if (tcgetattr(master, &settings) < 0)
        return -1;
    cfmakeraw(&settings);
    return tcsetattr(master, TCSANOW, &settings);
}

struct end *pty_end_new(const char *options, struct error *error)
{
    static const struct end_ops ops = {pty_accept, pty_release, NULL, pty_free};
    struct pty_end *pty = calloc(1, sizeof(*pty));
    char path[64];

    if (!pty) {
        error_set(error, "Out of memory");
        return NULL;
    }
    pty->end.ops = &ops;
    pty->end.doorbell = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->end.doorbell < 0 || pty->master < 0 || grantpt(pty->master) < 0 ||
        unlockpt(pty->master) < 0 || ptsname_r(pty->master, path, sizeof(path)) != 0 ||
        make_raw(pty->master) < 0 || inotify_add_watch(pty->end.doorbell, path, IN_OPEN) < 0) {
        error_set_errno(error, "Cannot make a pseudo-terminal");
        pty_free(&pty->end);
        return NULL;
    }
    snprintf(pty->end.uri, sizeof(pty->end.uri), "escpos:%s?%s", path, options);
    return &pty->end;
}
