/* The verb "list". */
#include <stdio.h>
#include <string.h>

#include "escposctl/verbs.h"
#include "link/discover.h"

struct listing {
    bool json;
    unsigned rows;
};

static void begin_row(struct listing *listing)
{
    if (listing->json)
        fputs(listing->rows ? ",\n " : "[", stdout);
    listing->rows++;
}

static void end_listing(const struct listing *listing)
{
    if (listing->json)
        puts(listing->rows ? "]" : "[]");
}

static void show_row(struct listing *listing, const char *kind, const char *device,
                     const char *name, const struct model *model)
{
    struct record record = {.json = true};

    begin_row(listing);
    if (listing->json) {
        record_text(&record, "kind", kind);
        record_text(&record, "device", device);
        record_text(&record, "name", name);
        record_text(&record, "model", model ? model->name : NULL);
        record_close(&record);
        return;
    }
    printf("%-7s ", kind);
    print_text(device);
    fputs("  ", stdout);
    print_text(name);
    if (model)
        printf(" (%s)", model->name);
    putchar('\n');
}

static void show_discovery(const struct discovery *found, void *listing)
{
    show_row(listing, found->kind == URI_USB ? "usb" : "serial", found->uri,
             found->name[0] ? found->name : found->place, found->model);
}

static void show_queue(const struct queue *queue, void *listing)
{
    struct settings settings;
    struct model model;
    bool ours = queue_describe(queue, &model, &settings);

    if (ours || strncmp(queue->device, "escpos:", strlen("escpos:")) == 0)
        show_row(listing, "queue", queue->device, queue->name, ours ? &model : NULL);
}

static void show_models(struct listing *listing)
{
    for (const struct model *model = model_table; model < model_table + model_count; model++) {
        struct record record = {.json = true};

        begin_row(listing);
        if (!listing->json) {
            printf("%-20s %s %s, %u dots\n", model->name, model->maker, model->title, model->width);
            continue;
        }
        record_text(&record, "model", model->name);
        record_text(&record, "maker", model->maker);
        record_text(&record, "product", model->title);
        record_number(&record, "dots", model->width);
        record_close(&record);
    }
}

static enum exit_code run_list(const struct request *request, struct target *target)
{
    struct listing listing = {.json = request_has(request, "json")};
    struct error error;

    (void)target;
    if (request_has(request, "models")) {
        show_models(&listing);
    } else {
        discover_usb(show_discovery, &listing);
        discover_serial(show_discovery, &listing);
        if (queue_list(show_queue, &listing, &error) < 0)
            note("%s", error.message);
    }
    end_listing(&listing);
    if (listing.rows == 0)
        note("Nothing was found. A network printer's URI is escpos://ADDRESS");
    return EXIT_DONE;
}

const struct verb list_verb = {
    .name = "list",
    .summary = "List USB printers, serial ports and this driver's queues",
    .details = "It writes to no port and scans no network.\n",
    .examples = "  escposctl list\n"
                "  escposctl list --models --json\n",
    .flags = (const struct flag[]){{"models", .help = "list the models that --model takes"}, {0}},
    .run = run_list,
};
