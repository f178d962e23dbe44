/* CUPS filter: raster in, printer bytes out. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cups/filter_main.h"
#include "cups/log.h"
#include "cups/raster_in.h"

/*
 * Every filter is told the job's copies. If one before us has made them, its raster asks for a
 * single copy; if the job arrived as raster, nobody has.
 */
static unsigned copies_to_make(const struct invocation *invocation, const struct raster_page *page)
{
    const char *type = getenv("CONTENT_TYPE");
    bool first = invocation->path || (type && strstr(type, "-raster"));

    return first && invocation->settings.copies > 1 ? invocation->settings.copies : page->copies;
}

static int print_pages(struct job *job, struct raster_in *raster, struct raster_page *page,
                       unsigned copies, struct error *error)
{
    int more = 1;

    for (; more > 0; more = raster_in_next_page(raster, page, error)) {
        log_info("Printing page %u", page->number);
        if (job_put_picture(job, &page->picture, error) < 0 || job_end_page(job, error) < 0)
            return -1;
        log_line("PAGE", "%u %u", page->number, copies);
    }
    return more < 0 ? -1 : job_finish(job, error);
}

static int print_raster(const struct invocation *invocation, struct raster_in *raster,
                        struct sink *out, struct error *error)
{
    struct raster_page page;
    int found = raster_in_next_page(raster, &page, error);

    if (found == 0 && !invocation->path && getenv("CONTENT_TYPE")) {
        /* The filter before us has failed and said why; an error of ours would hide that. */
        log_debug("The raster has no pages");
        return 0;
    }
    if (found <= 0)
        return found < 0 ? -1 : error_set(error, "The raster has no pages");

    struct job_host host = invocation_job_host(out);
    struct settings settings = invocation->settings;
    settings.copies = copies_to_make(invocation, &page);

    struct job *job = job_new(&invocation->model, &settings, &host);
    if (!job)
        return error_set(error, "Out of memory");

    int result = print_pages(job, raster, &page, settings.copies, error);
    struct error second;
    if (result < 0 && job_abort(job, &second) < 0)
        log_debug("%s", second.message);
    job_free(job);
    return result;
}

static int convert(const struct invocation *invocation, const volatile sig_atomic_t *cancelled,
                   struct error *error)
{
    struct raster_in *raster = raster_in_new(invocation->input, cancelled);
    struct sink out = sink_to_fd(STDOUT_FILENO);
    int result =
        raster ? print_raster(invocation, raster, &out, error) : error_set(error, "Out of memory");

    raster_in_free(raster);
    sink_release(&out);
    return result;
}

int main(int argc, char **argv)
{
    return filter_main(argc, argv, OPTIONS_WARN, convert);
}
