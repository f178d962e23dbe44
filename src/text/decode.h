/* A text file's bytes as UTF-8, however it was saved. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "base/error.h"

struct decoded {
    GString *utf8;  /* valid but for zero bytes; the caller frees it */
    bool legacy;    /* the file is not Unicode */
    size_t illegal; /* bytes that mean nothing in the encoding; each became an empty square */
};

bool decode_knows(const char *encoding);

/* `legacy_encoding`, a name for iconv, is used if the file is neither UTF-8, UTF-16 nor UTF-32. */
int decode_text(struct decoded *text, const uint8_t *bytes, size_t length,
                const char *legacy_encoding, struct error *error) MUST_CHECK;
