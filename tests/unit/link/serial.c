#include <asm/termbits.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "unit/link/fixture.h"

struct port {
    int printer; /* The pty's master. */
    char uri[URI_SIZE];
};

static struct termios2 line_of(const struct port *port)
{
    struct termios2 line;

    ck_assert_int_eq(ioctl(port->printer, TCGETS2, &line), 0);
    return line;
}

/* A cooked pty, with every setting that could harm a job turned on. */
static struct port make_port(const char *options)
{
    struct port port = {.printer = posix_openpt(O_RDWR | O_NOCTTY)};

    ck_assert_int_ge(port.printer, 0);
    ck_assert_int_eq(unlockpt(port.printer), 0);
    snprintf(port.uri, sizeof(port.uri), "escpos:%s?%s", ptsname(port.printer), options);

    struct termios2 line = line_of(&port);

    line.c_iflag |= ISTRIP | INLCR | IUCLC | IXON | IXANY | IXOFF | PARMRK;
    line.c_oflag |= OLCUC | OCRNL | XTABS;
    line.c_cflag |= CSTOPB | CRTSCTS | PARODD | CMSPAR;
    ck_assert_int_eq(ioctl(port.printer, TCSETS2, &line), 0);
    return port;
}

START_TEST(passes_every_byte_value_both_ways)
{
    struct port port = make_port("");
    struct link *link = open_link(port.uri);
    struct error error;

    for (unsigned value = 0; value < 256; value++) {
        ck_assert_int_eq(write(port.printer, &(uint8_t){(uint8_t)value}, 1), 1);
        ck_assert_uint_eq(read_reply(link), value);
    }
    /* An echo of the replies would come first. */
    assert_carries(link, port.printer, 50000);
    ck_assert_int_eq(link_finish(link, PATIENCE_MS, &error), LINK_OK);
    link_free(link);
}
END_TEST

static const unsigned bauds[] = {1200,   2400,   3600,   4800,   7200,   9600,    14400,
                                 19200,  28800,  38400,  57600,  76800,  115200,  153600,
                                 230400, 307200, 460800, 614400, 921600, 1228800, 1843200};

START_TEST(sets_any_baud_rate)
{
    char option[32];

    snprintf(option, sizeof(option), "baud=%u", bauds[_i]);

    struct port port = make_port(option);
    struct link *link = open_link(port.uri);

    ck_assert_uint_eq(line_of(&port).c_ospeed, bauds[_i]);
    ck_assert_uint_eq(line_of(&port).c_ispeed, bauds[_i]);
    ck_assert_uint_eq(link->traits.bytes_per_second, bauds[_i] / 10);
    link_free(link);
}
END_TEST

/* A pty keeps neither the word size nor PARENB, and has no DSR. */
static const struct {
    const char *options;
    tcflag_t input, control;
    bool flow_control;
    unsigned speed;
} lines[] = {
    {"flow=none", 0, 0, false, 960},
    {"flow=soft", IXON, 0, true, 960},
    {"flow=hard", 0, CRTSCTS, true, 960},
    {"flow=dtrdsr", 0, 0, false, 960},
    {"parity=odd+stop=2", INPCK, PARODD | CSTOPB, false, 800},
    {"parity=even&bits=7", INPCK, 0, false, 960},
    {"parity=mark", INPCK, PARODD | CMSPAR, false, 872},
    {"parity=space", INPCK, CMSPAR, false, 872},
};

START_TEST(sets_the_line_and_says_whether_it_needs_pacing)
{
    struct port port = make_port(lines[_i].options);
    struct link *link = open_link(port.uri);
    struct termios2 line = line_of(&port);

    ck_assert_uint_eq(line.c_iflag & (IXON | IXANY | IXOFF | INPCK), lines[_i].input);
    ck_assert_uint_eq(line.c_cflag & (CRTSCTS | CSTOPB | PARODD | CMSPAR), lines[_i].control);
    ck_assert_int_eq(link->traits.flow_control, lines[_i].flow_control);
    ck_assert_uint_eq(link->traits.bytes_per_second, lines[_i].speed);
    assert_carries(link, port.printer, 1000);
    link_free(link);
}
END_TEST

START_TEST(a_status_byte_does_not_end_an_xoff)
{
    struct port port = make_port("flow=soft");
    struct link *link = open_link(port.uri);

    ck_assert_int_eq(write(port.printer, "\x13\x1a", 2), 2);
    ck_assert_uint_eq(read_reply(link), 0x1a);
    ck_assert_uint_eq(try_write(link, "x", 1), 0);
    ck_assert_int_eq(write(port.printer, "\x11\x12", 2), 2);
    ck_assert_uint_eq(read_reply(link), 0x12);
    assert_carries(link, port.printer, 1000);
    link_free(link);
}
END_TEST

START_TEST(is_busy_until_the_first_user_lets_go)
{
    struct port port = make_port("baud=19200");
    struct link *first = open_link(port.uri);
    struct error error;

    *strchr(port.uri, '?') = '\0';

    struct link *second = make_link(port.uri);

    ck_assert_int_eq(link_open(second, 0, &error), LINK_BUSY);
    assert_says(error, "in use");
    ck_assert_uint_eq(line_of(&port).c_ospeed, 19200);
    link_free(first);
    ck_assert_int_eq(link_open(second, 0, &error), LINK_OK);
    link_free(second);
}
END_TEST

START_TEST(leaves_what_it_wrote_for_the_printer_to_read)
{
    struct port port = make_port("");
    struct link *link = open_link(port.uri);
    size_t left = fill_link(link);
    char bytes[512];

    link_free(link);
    for (ssize_t count; (count = read(port.printer, bytes, sizeof(bytes))) > 0;)
        left -= (size_t)count;
    ck_assert_uint_eq(left, 0);
}
END_TEST

START_TEST(is_lost_when_the_port_goes)
{
    struct port port = make_port("");
    struct link *link = open_link(port.uri);
    struct error error;
    size_t count;

    close(port.printer);
    ck_assert_int_eq(await_link(link, LINK_WRITABLE, &error), LINK_LOST);
    ck_assert_int_eq(link_write(link, "x", 1, &count, &error), LINK_LOST);
    ck_assert_int_eq(link_finish(link, PATIENCE_MS, &error), LINK_LOST);
    link_free(link);
}
END_TEST

static void assert_opens_as(const char *path, enum link_result expected, const char *words)
{
    char uri[URI_SIZE];
    struct error error;

    snprintf(uri, sizeof(uri), "escpos:%s", path);

    struct link *link = make_link(uri);

    ck_assert_int_eq(link_open(link, 0, &error), expected);
    assert_says(error, path);
    assert_says(error, words);
    link_free(link);
}

START_TEST(refuses_what_is_not_a_port)
{
    char folder[] = "/tmp/link-XXXXXX";

    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chdir(folder), 0);
    ck_assert_int_eq(close(creat("file", 0600)), 0);
    ck_assert_int_eq(mkfifo("fifo", 0600), 0);
    assert_opens_as(folder, LINK_REFUSED, "neither a serial port");
    assert_opens_as("/proc/self/cwd/file", LINK_REFUSED, "neither a serial port");
    assert_opens_as("/proc/self/cwd/fifo", LINK_REFUSED, "neither a serial port");
    assert_opens_as("/dev/null", LINK_REFUSED, "neither a serial port");
    assert_opens_as("/dev/ptmx", LINK_REFUSED, "neither a serial port");
    assert_opens_as("/proc/self/cwd/file/port", LINK_REFUSED, strerror(ENOTDIR));
    assert_opens_as("/proc/self/cwd/unplugged", LINK_ABSENT, strerror(ENOENT));
    ck_assert_int_eq(unlink("file") + unlink("fifo") + rmdir(folder), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, passes_every_byte_value_both_ways);
    tcase_add_loop_test(tests, sets_any_baud_rate, 0, ARRAY_SIZE(bauds));
    tcase_add_loop_test(tests, sets_the_line_and_says_whether_it_needs_pacing, 0,
                        ARRAY_SIZE(lines));
    tcase_add_test(tests, a_status_byte_does_not_end_an_xoff);
    tcase_add_test(tests, is_busy_until_the_first_user_lets_go);
    tcase_add_test(tests, leaves_what_it_wrote_for_the_printer_to_read);
    tcase_add_test(tests, is_lost_when_the_port_goes);
    tcase_add_test(tests, refuses_what_is_not_a_port);
}
