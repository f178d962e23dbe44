#include "cups/document_options.h"

#include <stdlib.h>
#include <strings.h>

#include "cups/log.h"

struct choice {
    const char *name; /* NULL ends a list */
    int value;
};

static void warn_of(const char *name, const char *value)
{
    log_warning("Cannot use %s=%s; the default applies", name, value);
}

/* The value of the job's choice, or `otherwise`. */
static int choose(const struct invocation *invocation, const char *name,
                  const struct choice *choices, int otherwise)
{
    const char *value = invocation_option(invocation, name);

    if (!value)
        return otherwise;
    for (; choices->name; choices++)
        if (strcasecmp(value, choices->name) == 0)
            return choices->value;
    warn_of(name, value);
    return otherwise;
}

static bool is_on(const struct invocation *invocation, const char *name)
{
    static const struct choice choices[] = {
        {"true", 1}, {"yes", 1}, {"on", 1}, {"false", 0}, {"no", 0}, {"off", 0}, {0},
    };

    return choose(invocation, name, choices, 0);
}

struct paper document_paper(const struct invocation *invocation)
{
    const struct model *model = &invocation->model;
    const struct settings *settings = &invocation->settings;
    struct paper paper = {
        .width = model->width,
        .dpi_x = model->dpi_x,
        .dpi_y = model->dpi_y,
        .format = settings->red ? PIXELS_RGB : PIXELS_GRAY,
    };

    if (settings->media == MEDIA_RECEIPT)
        return paper;
    if (settings->label_height_mm <= 0) {
        paper.kind = PAPER_UNSIZED_LABEL;
        paper.rows = model->max_label_rows;
        return paper;
    }
    paper.kind = PAPER_LABEL;
    paper.width = MAX(1, MIN(paper.width, model_dots_from_mm(model, settings->label_width_mm)));
    paper.rows = MAX(1, model_rows_from_mm(model, settings->label_height_mm));
    if (model->max_label_rows)
        paper.rows = MIN(paper.rows, model->max_label_rows);
    return paper;
}

struct layout document_layout(const struct invocation *invocation)
{
    static const struct choice scalings[] = {
        {"auto", SCALING_AUTO}, {"auto-fit", SCALING_AUTO}, {"fit", SCALING_FIT},
        {"fill", SCALING_FILL}, {"none", SCALING_NONE},     {0},
    };
    /* IPP's numbers for portrait, landscape, reverse landscape, reverse portrait and none. */
    static const struct choice orientations[] = {
        {"3", 0}, {"4", 1}, {"5", 3}, {"6", 2}, {"7", 0}, {0},
    };
    bool fit = is_on(invocation, "fit-to-page") || is_on(invocation, "fitplot");

    return (struct layout){
        .scaling = choose(invocation, "print-scaling", scalings, fit ? SCALING_FIT : SCALING_AUTO),
        .turns = is_on(invocation, "landscape")
                     ? 1
                     : choose(invocation, "orientation-requested", orientations, 0),
        .mirror = is_on(invocation, "mirror"),
    };
}

struct selection document_selection(const struct invocation *invocation)
{
    static const struct choice sets[] = {
        {"all", PAGE_SET_ALL}, {"odd", PAGE_SET_ODD}, {"even", PAGE_SET_EVEN}, {0}};
    static const struct choice orders[] = {{"normal", false}, {"reverse", true}, {0}};
    struct selection selection = {
        .ranges = invocation_option(invocation, "page-ranges"),
        .set = choose(invocation, "page-set", sets, PAGE_SET_ALL),
        .reverse = choose(invocation, "outputorder", orders, false),
    };

    if (selection.ranges && !selection_ranges_are_valid(selection.ranges)) {
        warn_of("page-ranges", selection.ranges);
        selection.ranges = NULL;
    }
    return selection;
}

struct number_up document_number_up(const struct invocation *invocation)
{
    enum {
        LEFTWARDS = 1,
        UPWARDS = 2,
        COLUMNS = 4
    };
    static const struct choice counts[] = {
        {"1", 1}, {"2", 2}, {"4", 4}, {"6", 6}, {"9", 9}, {"16", 16}, {0},
    };
    static const struct choice orders[] = {
        {"lrtb", 0},
        {"rltb", LEFTWARDS},
        {"lrbt", UPWARDS},
        {"rlbt", LEFTWARDS | UPWARDS},
        {"tblr", COLUMNS},
        {"tbrl", COLUMNS | LEFTWARDS},
        {"btlr", COLUMNS | UPWARDS},
        {"btrl", COLUMNS | LEFTWARDS | UPWARDS},
        {0},
    };
    static const struct choice borders[] = {
        {"none", 0}, {"single", 1}, {"single-thick", 1}, {"double", 1}, {"double-thick", 1}, {0},
    };
    int order = choose(invocation, "number-up-layout", orders, 0);

    return (struct number_up){
        .pages = choose(invocation, "number-up", counts, 1),
        .columns_first = order & COLUMNS,
        .right_to_left = order & LEFTWARDS,
        .bottom_to_top = order & UPWARDS,
        .border = choose(invocation, "page-border", borders, 0),
    };
}

double document_number(const struct invocation *invocation, const char *name, double least,
                       double most)
{
    const char *value = invocation_option(invocation, name);
    char *end;

    if (!value)
        return 0;

    double number = strtod(value, &end);

    if (!*end && number >= least && number <= most)
        return number;
    warn_of(name, value);
    return 0;
}

void document_report_placement(const struct paper *paper, const struct placement *placement)
{
    unsigned percent = placement->scale * 100;

    if (placement->clipped)
        log_warning("The document is larger than the paper, and print-scaling=none cuts it off");
    else if (placement->shrunk && paper->rows)
        log_warning("The page is larger than the label, and is shrunk to %u %%", percent);
    else if (placement->shrunk)
        log_info("The document is wider than the paper, and is shrunk to %u %%", percent);
}
