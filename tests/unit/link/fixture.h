/* What the tests of the links share. The test itself plays the printer, at a descriptor. */
#pragma once

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "link/link.h"
#include "link/uri.h"
#include "unit/unit.h"

enum {
    PATIENCE_MS = 60000,
    GLANCE_MS = 20,
};

#define assert_says(error, words)                                                                  \
    ck_assert_msg(strstr((error).message, words), "%s", (error).message)

static inline struct link *make_link(const char *text)
{
    struct error error;
    struct uri uri;

    ck_assert_msg(uri_parse(&uri, text, &error) == 0, "%s", error.message);

    struct link *link = link_new(&uri, &error);

    ck_assert_ptr_nonnull(link);
    return link;
}

static inline struct link *open_link(const char *text)
{
    struct link *link = make_link(text);
    struct error error;

    ck_assert_msg(link_open(link, PATIENCE_MS, &error) == LINK_OK, "%s", error.message);
    return link;
}

/* Waits until the link is ready for what is `wanted`, or lost. */
static inline enum link_result await_link(struct link *link, unsigned wanted, struct error *error)
{
    struct link_wait wait = {.wanted = wanted, .timeout_ms = PATIENCE_MS};
    int64_t deadline = clock_now_ms() + PATIENCE_MS;
    enum link_result result;

    do {
        ck_assert_int_lt(clock_now_ms(), deadline);
        result = link_wait(link, &wait, error);
    } while (result == LINK_OK && !wait.ready);
    return result;
}

static inline size_t try_write(struct link *link, const void *bytes, size_t size)
{
    struct error error;
    size_t count;

    ck_assert_int_eq(link_write(link, bytes, size, &count, &error), LINK_OK);
    return count;
}

static inline uint8_t read_reply(struct link *link)
{
    struct error error;
    uint8_t byte = 0;

    for (size_t count = 0; count == 0;) {
        ck_assert_int_eq(await_link(link, LINK_READABLE, &error), LINK_OK);
        ck_assert_int_eq(link_read(link, &byte, 1, &count, &error), LINK_OK);
    }
    return byte;
}

/* Reads until the link is lost, and gives the cause. */
static inline struct error await_loss(struct link *link)
{
    struct error error;
    uint8_t byte;
    size_t count;

    while (await_link(link, LINK_READABLE, &error) == LINK_OK &&
           link_read(link, &byte, 1, &count, &error) == LINK_OK)
        continue;
    return error;
}

/* Writes until the link stays full for a moment. Returns how much it took. */
static inline size_t fill_link(struct link *link)
{
    static const uint8_t zeros[8192];
    struct link_wait wait = {.wanted = LINK_WRITABLE, .timeout_ms = GLANCE_MS};
    struct error error;
    size_t total = 0;

    do {
        total += try_write(link, zeros, sizeof(zeros));
        ck_assert_int_eq(link_wait(link, &wait, &error), LINK_OK);
    } while (wait.ready);
    return total;
}

/* Sends seeded bytes of every value, and checks each at the printer's end. */
static inline void assert_carries(struct link *link, int printer, size_t total)
{
    static uint8_t sent[1 << 18], received[sizeof(sent)];
    uint64_t seed = total;
    size_t written = 0, arrived = 0;
    struct error error;

    ck_assert_uint_le(total, sizeof(sent));
    for (size_t i = 0; i < total; i++)
        sent[i] = (uint8_t)(i < 256 ? i : unit_random(&seed));
    while (arrived < total) {
        struct pollfd far = {.fd = printer, .events = POLLIN};
        struct link_wait wait = {.wanted = written < total ? LINK_WRITABLE : 0,
                                 .fds = &far,
                                 .fd_count = 1,
                                 .timeout_ms = -1};

        ck_assert_int_eq(link_wait(link, &wait, &error), LINK_OK);
        if (wait.ready)
            written += try_write(link, sent + written, total - written);
        if (far.revents) {
            ssize_t count = read(printer, received + arrived, MIN(total - arrived, 700));

            ck_assert_int_gt(count, 0);
            arrived += (size_t)count;
        }
    }
    ck_assert(memcmp(sent, received, total) == 0);
}
