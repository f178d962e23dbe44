/* What cupsd hands to a filter or backend: arguments, input, options and the queue's PPD. */
#pragma once

#include <cups/ppd.h>

#include "job/job.h"

struct invocation {
    const char *path; /* NULL when the job comes on stdin */
    int input;
    int option_count;
    cups_option_t *options;
    ppd_file_t *ppd;    /* with the options marked; NULL on a raw queue */
    bool model_known;   /* the PPD is one of ours; otherwise `model` is the generic one */
    struct model model; /* as the installable options, paper and resolution change it */
    bool slow_link;     /* the device URI names a serial line */
    struct settings settings;
};

/* Of a job's programs, only the one that writes printer bytes warns of unusable option values. */
enum option_warnings {
    OPTIONS_QUIET,
    OPTIONS_WARN,
};

/* Returns 0, or -1 with `error` set and nothing to close. */
int invocation_open(struct invocation *invocation, int argc, char **argv,
                    enum option_warnings warnings, struct error *error) MUST_CHECK;
void invocation_close(struct invocation *invocation);

/* The job's value for an option, or else the queue's default, or else NULL. */
const char *invocation_option(const struct invocation *invocation, const char *name);

/* The model that a PPD describes, with its marked choices applied. False if it is not ours. */
bool model_from_ppd(struct model *model, ppd_file_t *ppd);

/* Ignores SIGPIPE, and returns a flag that SIGTERM sets. The signal interrupts system calls. */
const volatile sig_atomic_t *invocation_catch_signals(void);

/* A job host that writes to `out`, spools in TMPDIR, warns through cupsd and obeys SIGTERM. */
struct job_host invocation_job_host(struct sink *out);
