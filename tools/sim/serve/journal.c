#include "sim/serve/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "sim/photo.h"
#include "sim/report.h"

int journal_open(struct journal *journal, const struct serve_options *options, int64_t epoch,
                 struct error *error)
{
    const char *directory = options->directory;

    *journal = (struct journal){.options = options, .epoch = epoch, .capture = -1};
    if (directory &&
        ((mkdir(directory, 0777) < 0 && errno != EEXIST) || access(directory, W_OK | X_OK) < 0))
        return error_set_errno(error, "Cannot write into %s", directory);
    if (!options->capture)
        return 0;
    journal->capture = open(options->capture, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    return journal->capture < 0 ? error_set_errno(error, "Cannot write %s", options->capture) : 0;
}

void journal_close(struct journal *journal)
{
    if (journal->capture >= 0)
        close(journal->capture);
}

static void fail(struct journal *journal, const char *file)
{
    if (!journal->failed)
        error_set_errno(&journal->error, "Cannot write %s", file);
    journal->failed = true;
}

static void begin_line(const struct journal *journal, int64_t time, const char *event)
{
    if (journal->options->json)
        printf("{\"time\": %.6f, \"event\": \"%s\"", (double)(journal->epoch + time) / 1e6, event);
    else
        printf("%9.3f %s", (double)time / 1e6, event);
}

static void put_text(const struct journal *journal, const char *key, const char *text)
{
    if (journal->options->json) {
        printf(", \"%s\": ", key);
        report_string(stdout, text, strlen(text));
    } else {
        printf(" %s", text);
    }
}

static void put_number(const struct journal *journal, const char *key, int64_t number)
{
    printf(journal->options->json ? ", \"%s\": %" PRId64 : " %s=%" PRId64, key, number);
}

static void end_line(struct journal *journal)
{
    if (puts(journal->options->json ? "}" : "") == EOF || fflush(stdout) == EOF)
        fail(journal, "the log");
}

void journal_note(struct journal *journal, int64_t time, const char *event, const char *key,
                  const char *text)
{
    begin_line(journal, time, event);
    if (key)
        put_text(journal, key, text);
    end_line(journal);
}

static void name_file(const struct journal *journal, const char *extension, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/receipt-%04u.%s", journal->options->directory, journal->number,
             extension);
}

static void save_record(struct journal *journal, const struct printer *printer,
                        const struct photo *photo)
{
    char path[PATH_MAX];

    name_file(journal, "json", path);
    FILE *out = fopen(path, "we");
    if (!out || report_write(printer, photo->top, photo->bottom, out) < 0)
        fail(journal, path);
    if (out && fclose(out) == EOF)
        fail(journal, path);
}

/* Takes the next number that no picture has yet, so that a new run keeps an old one's. */
static void save_receipt(struct journal *journal, const struct printer *printer,
                         const struct device_event *event, char path[PATH_MAX])
{
    const struct serve_options *options = journal->options;
    const struct photo photo = {event->value, event->end, options->margin, options->dots};

    do {
        journal->number++;
        name_file(journal, "png", path);
    } while (access(path, F_OK) == 0);

    if (!journal->failed && photo_save(printer, &photo, path, &journal->error) < 0)
        journal->failed = true;
    if (options->json)
        save_record(journal, printer, &photo);
}

void journal_event(struct journal *journal, const struct device *device,
                   const struct device_event *event)
{
    static const char *const names[] = {
        [DEVICE_FIRST_DOT] = "first-dot",
        [DEVICE_LAST_DOT] = "last-dot",
        [DEVICE_CUT] = "cut",
        [DEVICE_DRAWER] = "drawer",
        [DEVICE_RECEIPT] = "receipt",
        [DEVICE_STALL] = "stall",
        [DEVICE_OVERFLOW] = "overflow",
        [DEVICE_GAVE_UP] = "gave-up",
        [DEVICE_ERROR] = "error",
        [DEVICE_FAULT_ON] = "fault-on",
        [DEVICE_FAULT_OFF] = "fault-off",
    };
    char path[PATH_MAX] = "";

    if (event->type == DEVICE_RECEIPT && journal->options->directory)
        save_receipt(journal, device_printer(device), event, path);
    if (journal->failed)
        return;

    begin_line(journal, event->time, names[event->type]);
    if (*path)
        put_text(journal, "file", path);
    if (event->type == DEVICE_RECEIPT)
        put_number(journal, "rows", event->end - event->value);
    else if (event->type == DEVICE_DRAWER)
        put_number(journal, "drawer", event->value);
    else if (event->type == DEVICE_STALL)
        put_number(journal, "microseconds", event->value);
    else if (event->type == DEVICE_ERROR)
        put_text(journal, "message", event->text);
    else if (event->type == DEVICE_FAULT_ON || event->type == DEVICE_FAULT_OFF)
        put_text(journal, "fault", fault_name(event->value));
    end_line(journal);
}

void journal_report(struct journal *journal, int64_t time, const struct device *device)
{
    const struct device_counts *counts = device_counts(device);

    begin_line(journal, time, "report");
    put_number(journal, "received", counts->received);
    put_number(journal, "overflowed", counts->overflowed);
    put_number(journal, "receipts", counts->receipts);
    put_number(journal, "pulses", counts->pulses);
    put_number(journal, "stalls", counts->stalls);
    put_number(journal, "idle", device_is_idle(device));
    put_number(journal, "inside_command", device_is_inside_command(device));
    end_line(journal);
}

void journal_capture(struct journal *journal, const uint8_t *bytes, size_t length)
{
    if (journal->capture >= 0 && io_write_all(journal->capture, bytes, length) < 0)
        fail(journal, journal->options->capture);
}
