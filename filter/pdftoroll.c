/* PDF to CUPS raster, at the document's own size. See pdftoroll(8). */
#include <unistd.h>

#include "cups/document_options.h"
#include "cups/filter_main.h"
#include "cups/input_file.h"
#include "cups/log.h"
#include "cups/raster_out.h"
#include "document/pdf_roll.h"

static int put_sheets(struct pdf_roll *roll, const struct selection *selection,
                      struct raster_out *out, struct error *error)
{
    unsigned count = pdf_sheet_count(roll->pdf);

    /* Poppler cannot be interrupted, and while nothing is written there is nothing to finish. */
    sigaction(SIGTERM, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    if (pdf_roll_fit(roll, selection, error) < 0)
        return -1;
    invocation_catch_signals();
    document_report_placement(&roll->paper, &roll->placement);

    for (unsigned sheet = 0; (sheet = selection_next(selection, count, sheet));) {
        struct picture picture;

        if (pdf_roll_picture(roll, sheet, &picture, error) < 0 ||
            raster_out_put(out, &picture, error) < 0)
            return -1;
    }
    if (pdf_flaw(roll->pdf))
        log_warning("The PDF is faulty and may be incomplete, first on %s", pdf_flaw(roll->pdf));
    return 0;
}

static int print_pdf(const struct invocation *invocation, const volatile sig_atomic_t *cancelled,
                     struct error *error)
{
    struct number_up number_up = document_number_up(invocation);
    struct selection selection = document_selection(invocation);
    struct pdf_roll roll = {.paper = document_paper(invocation),
                            .layout = document_layout(invocation)};
    struct raster_out out = {.settings = &invocation->settings, .cancelled = cancelled};
    int file = input_file_open(invocation->input, error);

    if (file < 0)
        return -1;
    roll.pdf = pdf_open(file, &number_up, error);
    close(file);
    if (!roll.pdf)
        return -1;

    int result = put_sheets(&roll, &selection, &out, error);

    raster_out_close(&out, result == 0);
    pdf_roll_release(&roll);
    pdf_close(roll.pdf);
    return result;
}

int main(int argc, char **argv)
{
    return filter_main(argc, argv, OPTIONS_QUIET, print_pdf);
}
