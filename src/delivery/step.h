/* Divides a job into steps, mostly one command each, and tells what each does to the paper. */
#pragma once

#include "lang/framer.h"

enum {
    /* A longer command is passed on as it comes, like bytes that cannot be framed. */
    STEP_MAX_LENGTH = 8 << 20
};

enum step_role {
    STEP_SETTING, /* nothing that matters here */
    STEP_START,   /* initialises, or opens a label: a receipt can begin with it */
    STEP_MODE,    /* chooses labels or receipts, until the power goes */
    STEP_LINE,    /* adds to a line that a later step prints */
    STEP_DRAW,    /* adds to a label that a later step prints */
    STEP_PRINT,   /* moves the paper */
    STEP_CUT,
    STEP_LABEL, /* prints the label */
    STEP_PULSE,
    STEP_STORE,  /* writes flash memory */
    STEP_OPAQUE, /* cannot be framed */
};

struct step {
    enum step_role role;
    enum command command; /* COMMAND_COUNT if it is none */
    const uint8_t *bytes;
    size_t length;
    double mm;     /* of paper, roughly */
    int64_t time;  /* that a slow printer needs for it, in microseconds */
    bool restarts; /* some printers restart after it */
};

enum step_result {
    STEP_FOUND,
    STEP_NEEDS_MORE,
    STEP_BROKEN_OFF, /* the job ends inside a command, `step->length` bytes short */
};

struct stepper {
    const struct model *model;
    struct framer framer;

    /*
     * Once set, by the stepper or by its user, the rest of the job is STEP_OPAQUE, except for
     * bytes that would be a STEP_PULSE if a command began with them.
     */
    bool opaque;
    bool deselected;      /* the printer has been told to let data pass to another device */
    unsigned stored_rows; /* of the label or picture that waits to be printed */
};

void stepper_init(struct stepper *stepper, const struct model *model);

/* The step that `bytes` begin with. `length` is at least 1; `ended` says that no more will come. */
enum step_result stepper_next(struct stepper *stepper, const uint8_t *bytes, size_t length,
                              bool ended, struct step *step);

/* The time for bytes of unknown meaning, taken as rows of a picture. */
int64_t stepper_time_of_bytes(const struct stepper *stepper, size_t length);

/* Which drawer a STEP_PULSE opens: 0 or 1. */
unsigned step_drawer(const struct step *step);
