/* Pages as labels: one each, with nothing trimmed or added. The functions are those of job.h. */
#pragma once

#include "image/dots.h"
#include "job/output.h"

struct labels {
    struct output *output;
    unsigned x, y;
    struct bitmap waiting; /* the newest label, if it is not yet sent */
    unsigned count;
};

void labels_init(struct labels *labels, struct output *output);
void labels_release(struct labels *labels);

/* Narrows `target` to what the offsets leave of the largest label. */
void labels_limit(const struct labels *labels, struct dots_target *target);

int labels_put_dots(struct labels *labels, struct dots *dots, struct error *error) MUST_CHECK;
int labels_finish(struct labels *labels, struct error *error) MUST_CHECK;

/* Puts what follows the job's last label. */
void labels_put_ending(const struct output *output, struct sink *out);
