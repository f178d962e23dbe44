#include "job/labels.h"

#include "lang/label.h"

void labels_init(struct labels *labels, struct output *output)
{
    *labels = (struct labels){
        .output = output,
        .x = model_dots_from_mm(output->model, output->settings.label_x_mm),
        .y = model_rows_from_mm(output->model, output->settings.label_y_mm),
    };
}

void labels_release(struct labels *labels)
{
    bitmap_release(&labels->waiting);
}

void labels_limit(const struct labels *labels, struct dots_target *target)
{
    target->width = (target->width - labels->x) / 8 * 8;
    target->height = labels->output->model->max_label_rows - labels->y;
}

static int send_waiting(struct labels *labels, unsigned copies, struct error *error)
{
    struct output *output = labels->output;
    bool cut = output->settings.cut_media == CUT_END_OF_PAGE;

    if (!bitmap_is_blank(&labels->waiting))
        output->has_ink = true;
    while (labels->waiting.bits && copies > 0) {
        output_put_start(output);
        label_draw(output->model, &output->pending, &labels->waiting, labels->x, labels->y,
                   output->settings.compact);
        copies -= label_print(output->model, &output->pending, cut ? 1 : copies);
        if (cut)
            label_cut(output->model, &output->pending, output->settings.cut_type);
        if (output_commit(output, cut, error) < 0)
            return -1;
    }
    bitmap_release(&labels->waiting);
    return 0;
}

/*
 * Collated copies of several labels are a replay of the whole run, while those of a single label
 * can use the printer's count. So a collated label waits until it is known whether another follows.
 */
int labels_put_dots(struct labels *labels, struct dots *dots, struct error *error)
{
    const struct settings *settings = &labels->output->settings;
    bool collated = settings->collate && settings->copies > 1;

    labels->output->recording = collated && ++labels->count > 1;
    if (send_waiting(labels, 1, error) < 0 || dots_read_bitmap(dots, &labels->waiting, error) < 0)
        return -1;
    return collated ? 0 : send_waiting(labels, settings->copies, error);
}

void labels_put_ending(const struct output *output, struct sink *out)
{
    if (output->settings.cut_media == CUT_END_OF_JOB)
        label_cut(output->model, out, output->settings.cut_type);
    else
        label_eject(output->model, out);
}

int labels_finish(struct labels *labels, struct error *error)
{
    struct output *output = labels->output;
    unsigned copies = output->settings.copies;

    if (send_waiting(labels, output->recording ? 1 : copies, error) < 0 ||
        output_repeat(output, copies - 1, error) < 0)
        return -1;
    output->recording = false;
    if (output->settings.cut_media == CUT_END_OF_PAGE)
        return 0;
    labels_put_ending(output, &output->pending);
    return output_commit(output, true, error);
}
