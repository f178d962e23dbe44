/* PNG and JPEG to CUPS raster, a pixel to a dot. See imagetoroll(8). */
#include "cups/document_options.h"
#include "cups/filter_main.h"
#include "cups/raster_out.h"
#include "document/picture_file.h"
#include "document/picture_roll.h"

static int print_picture(const struct invocation *invocation,
                         const volatile sig_atomic_t *cancelled, struct error *error)
{
    struct picture_roll roll = {.paper = document_paper(invocation),
                                .layout = document_layout(invocation)};
    struct raster_out out = {.settings = &invocation->settings, .cancelled = cancelled};
    unsigned enough = roll.layout.scaling == SCALING_NONE ? 0 : roll.paper.width;
    struct picture picture;
    struct picture_file *file =
        picture_file_open(invocation->input, roll.paper.format, enough, &picture, error);

    if (!file)
        return -1;

    int result = picture_roll_apply(&roll, &picture, error);

    if (result == 0) {
        document_report_placement(&roll.paper, &roll.placement);
        result = raster_out_put(&out, &picture, error);
    }
    raster_out_close(&out, result == 0);
    picture_roll_release(&roll);
    picture_file_close(file);
    return result;
}

int main(int argc, char **argv)
{
    return filter_main(argc, argv, OPTIONS_QUIET, print_picture);
}
