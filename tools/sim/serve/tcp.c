#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/serve/end.h"

struct tcp_end {
    struct end end;
    int listener, host;
    bool refuses_when_busy;
};

static int set_option(int fd, int level, int name, int value)
{
    return setsockopt(fd, level, name, &value, sizeof(value));
}

/* Linux lets a listener stop and start again without giving up its port. */
static int tcp_plug(struct end *end, bool plugged, struct error *error)
{
    struct tcp_end *tcp = (struct tcp_end *)end;

    if (plugged == (end->doorbell >= 0))
        return 0;
    if ((plugged ? listen(tcp->listener, SOMAXCONN) : shutdown(tcp->listener, SHUT_RD)) < 0)
        return error_set_errno(error, "Cannot %s at %s", plugged ? "listen" : "stop", end->uri);
    end->doorbell = plugged ? tcp->listener : -1;
    return 0;
}

static int tcp_accept(struct end *end)
{
    struct tcp_end *tcp = (struct tcp_end *)end;
    struct error ignored;

    tcp->host = accept4(tcp->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (tcp->host >= 0 && tcp->refuses_when_busy)
        tcp_plug(end, false, &ignored); /* if this fails, others wait instead */
    return tcp->host;
}

static void tcp_release(struct end *end, bool abruptly)
{
    struct tcp_end *tcp = (struct tcp_end *)end;
    const struct linger reset = {.l_onoff = abruptly};

    setsockopt(tcp->host, SOL_SOCKET, SO_LINGER, &reset, sizeof(reset));
    close(tcp->host);
    tcp->host = -1;
}

static void tcp_free(struct end *end)
{
    struct tcp_end *tcp = (struct tcp_end *)end;

    if (tcp->host >= 0)
        close(tcp->host);
    if (tcp->listener >= 0)
        close(tcp->listener);
    free(tcp);
}

static struct addrinfo *resolve(const char *address, struct error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : address;
    char host[NI_MAXHOST] = "127.0.0.1";
    struct addrinfo *found;

    if (!*port || port[strspn(port, "0123456789")] || strtoul(port, NULL, 10) > UINT16_MAX) {
        error_set(error, "\"%s\" does not end in a port from 0 to 65535", address);
        return NULL;
    }
    if (colon && colon > address) {
        int brackets = address[0] == '[' && colon[-1] == ']';

        snprintf(host, sizeof(host), "%.*s", (int)(colon - address) - 2 * brackets,
                 address + brackets);
    }

    int failure = getaddrinfo(host, port, &hints, &found);
    if (failure) {
        error_set(error, "Cannot listen at %s: %s", address, gai_strerror(failure));
        return NULL;
    }
    return found;
}

/* Also fills in the port that the system chose. */
static int bind_listener(struct tcp_end *tcp, struct addrinfo *address, size_t window)
{
    if (tcp->listener >= 0)
        close(tcp->listener);
    tcp->listener = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (tcp->listener < 0 || set_option(tcp->listener, SOL_SOCKET, SO_REUSEADDR, 1) < 0 ||
        set_option(tcp->listener, SOL_SOCKET, SO_RCVBUF, window) < 0 ||
        set_option(tcp->listener, IPPROTO_TCP, TCP_NODELAY, 1) < 0 ||
        bind(tcp->listener, address->ai_addr, address->ai_addrlen) < 0)
        return -1;
    return getsockname(tcp->listener, address->ai_addr, &address->ai_addrlen);
}

static int name_end(struct end *end, const struct addrinfo *address)
{
    char host[128], port[8];

    if (getnameinfo(address->ai_addr, address->ai_addrlen, host, sizeof(host), port, sizeof(port),
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return -1;
    snprintf(end->uri, sizeof(end->uri),
             address->ai_family == AF_INET6 ? "escpos://[%s]:%s" : "escpos://%s:%s", host, port);
    return 0;
}

struct end *tcp_end_new(const char *address, size_t window, bool refuses_when_busy,
                        struct error *error)
{
    static const struct end_ops ops = {tcp_accept, tcp_release, tcp_plug, tcp_free};
    struct addrinfo *found = resolve(address, error);

    if (!found)
        return NULL;

    struct tcp_end *tcp = malloc(sizeof(*tcp));
    if (!tcp) {
        error_set(error, "Out of memory");
        goto free_address;
    }
    *tcp = (struct tcp_end){{&ops, -1, ""}, -1, -1, refuses_when_busy};

    /* Only a port that was asked for by its number is kept while unplugged, so bind twice. */
    for (int pass = 0; pass < 2; pass++) {
        if (bind_listener(tcp, found, window) < 0 || name_end(&tcp->end, found) < 0) {
            error_set_errno(error, "Cannot listen at %s", address);
            goto free_end;
        }
    }
    if (tcp_plug(&tcp->end, true, error) < 0)
        goto free_end;
    freeaddrinfo(found);
    return &tcp->end;

free_end:
    tcp_free(&tcp->end);
free_address:
    freeaddrinfo(found);
    return NULL;
}
