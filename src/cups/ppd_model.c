/* The model that a queue's PPD names, as its installable options, paper and resolution change it.
 */
#include <stdlib.h>
#include <string.h>

#include "cups/invocation.h"
#include "cups/options.h"

enum {
    MIN_WIDTH = 8,
    MAX_BAND_ROWS = 1024,
};

static const char *marked(ppd_file_t *ppd, const char *option)
{
    ppd_choice_t *choice = ppdFindMarkedChoice(ppd, option);

    return choice ? choice->choice : "";
}

static unsigned number_or(const char *text, unsigned low, unsigned high, unsigned otherwise)
{
    unsigned long number = strtoul(text, NULL, 10);

    return number >= low && number <= high ? number : otherwise;
}

static int choice_or(ppd_file_t *ppd, const char *option, const char *choices, int otherwise)
{
    int index = choice_index(choices, marked(ppd, option));

    return index < 0 ? otherwise : index;
}

/* Each list of choices is in the order of its enum. */
static void apply_installable_options(struct model *model, ppd_file_t *ppd)
{
    model->width = number_or(marked(ppd, "HeadWidth"), MIN_WIDTH, MODEL_MAX_WIDTH, model->width);
    model->band_rows = number_or(marked(ppd, "BandHeight"), 1, MAX_BAND_ROWS, model->band_rows);
    model->image = choice_or(ppd, "ImageCommand", "Raster Graphics Stripes", model->image);
    model->status = choice_or(ppd, "StatusDialect",
                              "None Auto RealTime InTurn BusyBits ProcessID Frames", model->status);
    model->stripe_feeds = choice_or(ppd, "StripeFeed", "Driver Printer", model->stripe_feeds);
    if (*marked(ppd, "CutCommand")) {
        model->cut = choice_or(ppd, "CutCommand", "None FeedAndCut Cut Legacy", model->cut);
        model->full_cut = model->partial_cut = model->cut != CUT_NONE;
    }
}

/* An impact head prints fewer columns on narrower paper, and half as many at single density. */
static void apply_paper_and_resolution(struct model *model, ppd_file_t *ppd)
{
    ppd_attr_t *roll = ppdFindAttr(ppd, "escposRoll", marked(ppd, "PageSize"));

    if (roll && roll->value)
        model->width = number_or(roll->value, MIN_WIDTH, model->width, model->width);
    if (model->impact && strcmp(marked(ppd, "Resolution"), "80x72dpi") == 0) {
        model->width /= 2;
        model->dpi_x /= 2;
    }
}

bool model_from_ppd(struct model *model, ppd_file_t *ppd)
{
    ppd_attr_t *name = ppdFindAttr(ppd, "escposModel", NULL);
    const struct model *found = name && name->value ? model_find(name->value) : NULL;

    if (!found)
        return false;
    *model = *found;
    apply_installable_options(model, ppd);
    apply_paper_and_resolution(model, ppd);
    return true;
}
