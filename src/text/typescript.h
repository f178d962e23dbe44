/* Text as a typewriter would set it: pages of lines that fit a number of columns. */
#pragma once

#include <glib.h>

#include "base/error.h"

enum {
    TEXT_MAX_LINES = 100000
};

struct typescript {
    /* UTF-8 with composed accents, and with no control character and no space at the end. */
    GPtrArray *lines;
    GArray *page_ends; /* of unsigned: the line after each page's last */
    size_t controls;   /* how many control characters were left out */
};

struct text_page {
    const char *const *lines;
    unsigned count;
};

/* `columns` is at least 2. With `lines_per_page` 0, only a form feed ends a page. */
int typescript_init(struct typescript *script, const GString *utf8, unsigned columns,
                    unsigned lines_per_page, struct error *error) MUST_CHECK;
void typescript_release(struct typescript *script);

/* Pages count from 1, up to `page_ends->len`. */
struct text_page typescript_page(const struct typescript *script, unsigned number);

/* The columns that some UTF-8 takes: none for an accent, and two for a Chinese character. */
unsigned text_columns(const char *text, size_t length);
