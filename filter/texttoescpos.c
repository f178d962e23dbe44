/* Plain text to printer bytes. See texttoescpos(8). */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/io.h"
#include "cups/document_options.h"
#include "cups/filter_main.h"
#include "cups/input_file.h"
#include "cups/log.h"
#include "text/decode.h"
#include "text/sniff.h"
#include "text/text_job.h"

#define DEFAULT_ENCODING "CP1252"

enum {
    MAX_MEGABYTES = 16,
    MAX_BYTES = MAX_MEGABYTES * 1000 * 1000,
    MIN_CPI = 2,
    MAX_CPI = 40,
    MIN_LPI = 1,
    MAX_LPI = 20,
};

static const char *legacy_encoding(const struct invocation *invocation)
{
    const char *name = invocation_option(invocation, "TextEncoding");

    if (name && decode_knows(name))
        return name;
    if (name)
        log_warning("Cannot use TextEncoding=%s; using " DEFAULT_ENCODING, name);
    return DEFAULT_ENCODING;
}

static void count_page(const void *context, unsigned number)
{
    const struct settings *settings = context;

    log_line("PAGE", "%u %u", number, settings->copies);
}

static int print_text(const struct invocation *invocation, const uint8_t *bytes, size_t length,
                      struct error *error)
{
    struct sink out = sink_to_fd(STDOUT_FILENO);
    struct job_host host = invocation_job_host(&out);
    struct text_options options = {
        .model = &invocation->model,
        .paper = document_paper(invocation),
        .pitch = {document_number(invocation, "cpi", MIN_CPI, MAX_CPI),
                  document_number(invocation, "lpi", MIN_LPI, MAX_LPI)},
        .mode = invocation->settings.text_mode,
        .legacy_encoding = legacy_encoding(invocation),
        .selection = document_selection(invocation),
        .warn = host.warn,
        .page_done = count_page,
        .context = &invocation->settings,
    };
    struct job *job = job_new(&invocation->model, &invocation->settings, &host);
    struct error later;

    if (!job)
        return error_set_errno(error, "Cannot start the job");

    int result = text_job_put(job, bytes, length, &options, error);

    if (result == 0)
        result = job_finish(job, error);
    if (result < 0 && job_abort(job, &later) < 0)
        log_debug("%s", later.message);
    job_free(job);
    sink_release(&out);
    return result;
}

static int print_text_file(const struct invocation *invocation, int file, struct error *error)
{
    off_t size = lseek(file, 0, SEEK_END);

    if (size > MAX_BYTES)
        return error_set(error, "The text is too large; the limit is %d MB", MAX_MEGABYTES);

    uint8_t *bytes = size >= 0 && lseek(file, 0, SEEK_SET) == 0 ? malloc(size + 1) : NULL;
    ssize_t length = bytes ? io_read_all(file, bytes, size) : -1;
    int result = length < 0 ? error_set_errno(error, "Cannot read the text")
                            : print_text(invocation, bytes, length, error);

    free(bytes);
    return result;
}

/* A backend makes the copies of a raw job only if no filter stands before it. */
static int pass_on(int file, unsigned copies, const volatile sig_atomic_t *cancelled,
                   struct error *error)
{
    log_debug("The file holds printer commands, and is passed on as it is");
    for (unsigned copy = 0; copy < copies && !*cancelled; copy++)
        if (lseek(file, 0, SEEK_SET) < 0 || input_file_copy(file, STDOUT_FILENO) < 0)
            return error_set_errno(error, "Cannot pass the raw job on");
    return 0;
}

static int print_untyped_file(const struct invocation *invocation, int file,
                              const volatile sig_atomic_t *cancelled, struct error *error)
{
    uint8_t start[SNIFF_SIZE];
    ssize_t length = io_read_all(file, start, sizeof(start));

    if (length < 0)
        return error_set_errno(error, "Cannot read the document");
    switch (sniff_content(start, length)) {
    case CONTENT_TEXT:
        return print_text_file(invocation, file, error);
    case CONTENT_COMMANDS:
        return pass_on(file, invocation->settings.copies, cancelled, error);
    default:
        return error_set(error, "The file is of no known format; for printer commands, use -o raw");
    }
}

static int print_file(const struct invocation *invocation, const volatile sig_atomic_t *cancelled,
                      struct error *error)
{
    const char *type = getenv("CONTENT_TYPE");
    int file = input_file_open(invocation->input, error);

    if (file < 0)
        return -1;

    int result = type && strcmp(type, "application/octet-stream") == 0
                     ? print_untyped_file(invocation, file, cancelled, error)
                     : print_text_file(invocation, file, error);

    close(file);
    return result;
}

int main(int argc, char **argv)
{
    return filter_main(argc, argv, OPTIONS_WARN, print_file);
}
