/* What escposctl says: results on stdout, as text or JSON, and everything else on stderr. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Scripts depend on these numbers. */
enum exit_code {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,       /* the arguments or the data are wrong; nothing was sent */
    EXIT_LACKING = 3,     /* the model cannot do it; nothing was sent */
    EXIT_UNREACHABLE = 4, /* no link to the printer */
    EXIT_STOPPED = 5,     /* the printer needs attention */
    EXIT_SILENT = 6,      /* the printer does not tell its state */
};

void note(const char *format, ...) PRINTF_LIKE(1, 2);

/* Says why, and returns `code`. */
enum exit_code fail(enum exit_code code, const char *format, ...) PRINTF_LIKE(2, 3);

/* The exit code for the `result` of a builder in src/control. Says why if it has failed. */
enum exit_code check_built(int result, const struct error *error);

/* Writes text from a device or a user to stdout: valid UTF-8 without control characters. */
void print_text(const char *text);
void print_json_string(const char *text);

/* Named values: a JSON object on one line, or else a line for each. */
struct record {
    bool json;
    unsigned fields;
};

/* A `value` that is NULL is null in JSON, and left out of text. */
void record_text(struct record *record, const char *name, const char *value);
void record_number(struct record *record, const char *name, double value);
void record_flag(struct record *record, const char *name, bool value);
void record_list(struct record *record, const char *name, const char *const *values, size_t count);

/* Ends the object, but not its line. */
void record_close(struct record *record);

/* The same, with the line. */
void record_end(struct record *record);
