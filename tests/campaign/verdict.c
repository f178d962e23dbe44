#include "campaign/verdict.h"

#include <string.h>

#include "sim/device/device.h"
#include "unit/unit.h"

static const uint8_t *row_of(const struct printer *printer, long row)
{
    static const uint8_t white[MODEL_MAX_WIDTH / 8];
    const uint8_t *dots = paper_row(printer_paper(printer), INK_BLACK, row);

    return dots ? dots : white;
}

static size_t stride_of(const struct printer *printer)
{
    return DIV_ROUND_UP(paper_width(printer_paper(printer)), 8);
}

static bool has_ink(const struct printer *printer, long row)
{
    return bytes_trim_zeros(row_of(printer, row), stride_of(printer)) > 0;
}

/* Is there a cut between this row and the next ink? */
static bool is_cut_after(const struct printer *printer, long end)
{
    const struct record *record = printer_record(printer);
    long ink_end = paper_ink_end(printer_paper(printer)), next = end;

    while (next < ink_end && !has_ink(printer, next))
        next++;
    for (size_t i = 0; i < record->cut_count; i++)
        if (record->cuts[i].row >= end && (record->cuts[i].row <= next || next >= ink_end))
            return true;
    return false;
}

static void note_receipt(void *context, const struct device_event *event)
{
    struct proof *proof = context;
    const struct printer *printer = device_printer(proof->device);
    struct proof_receipt receipt = {.top = event->value, .end = event->end};

    if (event->type != DEVICE_RECEIPT)
        return;
    while (!has_ink(printer, receipt.top))
        receipt.top++;
    while (!has_ink(printer, receipt.end - 1))
        receipt.end--;
    ck_assert_uint_lt(proof->receipt_count, PROOF_MAX_RECEIPTS);
    proof->receipts[proof->receipt_count++] = receipt;
}

void proof_print(struct proof *proof, const struct model *model, const uint8_t *job, size_t length)
{
    const struct device_config config = {
        .wire_size = length, .on_event = note_receipt, .context = proof};

    *proof = (struct proof){.device = device_new(model, &config)};
    ck_assert_ptr_nonnull(proof->device);
    ck_assert_uint_eq(device_write(proof->device, job, length), length);
    device_hang_up(proof->device);
    device_advance(proof->device, INT32_MAX);

    const struct printer *printer = device_printer(proof->device);
    const struct messages *errors = &printer_record(printer)->errors;
    ck_assert_msg(errors->count == 0, "%s: %s", model->name, errors->latest);
    ck_assert_uint_gt(proof->receipt_count, 0);
    for (size_t i = 0; i < proof->receipt_count; i++)
        proof->receipts[i].cut = is_cut_after(printer, proof->receipts[i].end);
}

void proof_release(struct proof *proof)
{
    device_free(proof->device);
}

static bool appears_at(const struct proof *proof, const struct proof_receipt *receipt,
                       const struct printer *printer, long top)
{
    const struct printer *original = device_printer(proof->device);
    long rows = receipt->end - receipt->top;

    for (long row = 0; row < rows; row++)
        if (memcmp(row_of(original, receipt->top + row), row_of(printer, top + row),
                   stride_of(printer)) != 0)
            return false;
    return true;
}

static unsigned count_receipt(const struct proof *proof, const struct proof_receipt *receipt,
                              const struct printer *printer, bool with_cut)
{
    unsigned count = 0;

    for (long top = 0; top < paper_ink_end(printer_paper(printer)); top++)
        count += appears_at(proof, receipt, printer, top) &&
                 (!with_cut || is_cut_after(printer, top + receipt->end - receipt->top));
    return count;
}

static bool is_copy_of_earlier(const struct proof *proof, const struct proof_receipt *receipt)
{
    for (const struct proof_receipt *other = proof->receipts; other < receipt; other++)
        if (appears_at(proof, receipt, device_printer(proof->device), other->top))
            return true;
    return false;
}

static unsigned count_pulses(const struct proof *proof, const struct printer *printer)
{
    const struct record *wanted = printer_record(device_printer(proof->device));
    const struct record *record = printer_record(printer);
    unsigned count = 0;

    for (size_t i = 0; i < record->pulse_count && wanted->pulse_count > 0; i++)
        count += record->pulses[i].drawer == wanted->pulses[0].drawer &&
                 record->pulses[i].on_ms == wanted->pulses[0].on_ms;
    return count;
}

struct finding proof_find(const struct proof *proof, const struct printer *printer)
{
    const struct printer *original = device_printer(proof->device);
    struct finding finding = {.pulses = count_pulses(proof, printer)};

    for (size_t i = 0; i < proof->receipt_count; i++) {
        const struct proof_receipt *receipt = &proof->receipts[i];

        if (is_copy_of_earlier(proof, receipt))
            continue;

        unsigned wanted = count_receipt(proof, receipt, original, receipt->cut);
        unsigned found = count_receipt(proof, receipt, printer, receipt->cut);
        finding.missing += wanted - MIN(wanted, found);

        wanted = count_receipt(proof, receipt, original, false);
        found = count_receipt(proof, receipt, printer, false);
        finding.extra += found - MIN(wanted, found);
    }
    return finding;
}

long printer_inked_rows(const struct printer *printer)
{
    long count = 0;

    for (long row = 0; row < paper_ink_end(printer_paper(printer)); row++)
        count += has_ink(printer, row);
    return count;
}

unsigned printer_pulses(const struct printer *printer)
{
    const struct record *record = printer_record(printer);
    unsigned count = 0;

    for (size_t i = 0; i < record->pulse_count; i++)
        count += record->pulses[i].on_ms > 0;
    return count;
}

unsigned printer_strays(const struct printer *printer, const char *text)
{
    const struct record *record = printer_record(printer);
    unsigned count = 0;

    for (size_t start = 0, end; start < record->text_length; start = end + 1) {
        for (end = start; end < record->text_length && record->text[end] != '\n'; end++)
            continue;
        if (end - start > strlen(text) || memcmp(record->text + start, text, end - start) != 0)
            count += end - start;
    }
    return count;
}
