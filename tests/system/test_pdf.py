"""pdftoroll: fit, page options, and documents that cannot be printed."""
import os
import subprocess
from pathlib import Path

import numpy
import pytest
from harness.documents import (bands, cropped, heavy_corner, ink_box, printed, rasterized,
                               refusal, runs)
from harness.paper import Paper
from harness.pdf import POINTS, Page, pdf, stream
from harness.stage import SAMPLES
from pytest import approx

LABEL = "MediaType=Label media=Custom.60x40mm"


def flag(page, x=10, y=5, width=40, height=20):
    """An outline that is heavy in its top left corner."""
    return (page.draw(f"0.5 w {x + .25} {y + .25} {width - .5} {height - .5} re S")
            .box(x, y, width / 3, height / 3))


def numbered(count, width=80):
    """Page n has a bar of 5 n millimetres."""
    return pdf(*[Page(width, 20).box(5, 5, 5 * n, 3) for n in range(1, count + 1)])


def numbers(dots):
    return [round(width / 40) for _, _, width, _ in bands(dots)]


def dots_of(stage, document, options="", model="generic-80"):
    return numpy.vstack(rasterized(stage, "pdftoroll", document, options, model)[0]) < 128


@pytest.mark.parametrize("model, options, dpi", [
    ("generic-80", "", (203.2, 203.2)), ("tm-t88v", "", (180, 180)), ("srp-275", "", (160, 72)),
    ("srp-275", "Resolution=80x72dpi", (160, 72))])
def test_fifty_millimetres_measure_fifty(cupsd, model, options, dpi):
    document = pdf(Page(210, 297).box(120.3, 100.7, 50, 2).box(120.3, 100.7, 2, 50))
    paper = printed(cupsd, document, options, model, ["--dots"])
    dot = 2 if model == "srp-275" else 1  # a pin is two positions wide
    assert ink_box(paper.black)[2] == approx(50 * dpi[0] / 25.4, abs=dot)
    assert ink_box(paper.black)[3] == approx(50 * dpi[1] / 25.4, abs=1)


@pytest.mark.parametrize("left", [4, 4.03, 4.06, 4.1, 7.9])
def test_ink_as_wide_as_the_head_is_not_shrunk_and_keeps_both_edges(stage, left):
    page = Page(80, 110).box(left, 5, 0.125, 100).box(left + 71.875, 5, 0.125, 100)
    (gray,), log = rasterized(stage, "pdftoroll", pdf(page))
    assert ink_box(gray < 160) == approx((0, 40, 576, 800), abs=1) and log == ""


def test_white_and_nearly_white_backgrounds_are_not_ink(stage):
    page = Page(210, 100).box(0, 0, 210, 100, "1 g").box(0, 0, 200, 50, "0.98 g")
    assert ink_box(dots_of(stage, pdf(flag(page, x=150))))[2:] == (320, 160)


def test_pages_share_one_scale_and_one_left_edge(cupsd):
    paper = printed(cupsd, pdf(Page(210, 297).box(20, 9, 36, 4), Page(210, 297).box(20, 99, 144, 4),
                               Page(297, 210).box(92, 9, 36, 4)))
    boxes = bands(paper.black)
    assert [(left, width) for left, _, width, _ in boxes] == [(0, 144), (0, 576), (288, 144)]
    assert len(paper.cuts) == 1 and paper.cuts[0] < 250


@pytest.mark.parametrize("options, corner, size", [
    ("", "NW", (320, 160)), ("orientation-requested=3", "NW", (320, 160)),
    ("landscape", "SW", (160, 320)), ("orientation-requested=4", "SW", (160, 320)),
    ("orientation-requested=5", "NE", (160, 320)), ("orientation-requested=6", "SE", (320, 160)),
    ("mirror", "NE", (320, 160)), ("mirror landscape", "NW", (160, 320))])
def test_page_turns_only_when_asked(cupsd, options, corner, size):
    dots = printed(cupsd, pdf(flag(Page(80, 30))), options).black
    assert (heavy_corner(dots), ink_box(dots)[2:]) == (corner, size)


@pytest.mark.parametrize("degrees, corner", [(90, "NE"), (180, "SE"), (270, "SW")])
def test_rotate_and_crop_box_are_honoured(stage, degrees, corner):
    page = Page(200, 30, f"/Rotate {degrees} /CropBox [0 0 {60 * POINTS} {30 * POINTS}]")
    dots = dots_of(stage, pdf(flag(page).box(100, 0, 90, 30)))
    assert heavy_corner(dots) == corner and sorted(ink_box(dots)[2:]) == [160, 320]


@pytest.mark.parametrize("options, pages", [
    ("page-ranges=2,4-5", [2, 4, 5]), ("page-ranges=4-", [4, 5]), ("page-set=odd", [1, 3, 5]),
    ("page-set=even outputorder=reverse", [4, 2]), ("page-ranges=2-9 page-set=odd", [3, 5])])
def test_pages_are_selected_and_ordered(cupsd, options, pages):
    assert numbers(printed(cupsd, numbered(5), options).black) == pages


@pytest.mark.parametrize("options, pages", [
    ("Collate=True", [1, 2, 1, 2]), ("CutMedia=EndOfPage Collate=True", [1, 2, 1, 2]),
    ("CutMedia=EndOfPage Collate=False", [1, 1, 2, 2])])
def test_copies_are_made_once(cupsd, options, pages):
    paper = printed(cupsd, numbered(2), f"copies=2 CashDrawer=Drawer1After {options}")
    assert numbers(paper.black) == pages and len(paper.report["drawer"]) == 1
    assert len(paper.cuts) == (4 if "EndOfPage" in options else 2)


@pytest.mark.parametrize("options, page_width, ink_width", [
    ("fit-to-page", 48, 360), ("print-scaling=fit", 48, 360), ("print-scaling=fill", 48, 574),
    ("print-scaling=auto", 48, 240), ("print-scaling=none", 48, 240), ("fit-to-page", 210, 240)])
def test_scaling_options(cupsd, options, page_width, ink_width):
    paper = printed(cupsd, pdf(flag(Page(page_width, 30), width=30)), options)
    assert ink_box(paper.black)[2] == approx(ink_width, abs=1)


def test_no_scaling_warns_of_what_it_cuts_off(stage):
    document = pdf(flag(Page(210, 30), width=120))
    (gray,), log = rasterized(stage, "pdftoroll", document, "print-scaling=none")
    assert ink_box(gray < 128) == (0, 40, 576, 160) and "WARNING" in log and "cuts it off" in log


@pytest.mark.parametrize("options, rows", [
    ("number-up=2", [[1, 2], [3, 4]]), ("number-up=2 page-ranges=2", [[3, 4]]),
    ("number-up=4 number-up-layout=tblr", [[1, 3], [2, 4]]),
    ("number-up=6 number-up-layout=rlbt", [[4, 3], [2, 1]])])
def test_number_up(cupsd, options, rows):
    dots = printed(cupsd, numbered(4, width=30), options).black
    assert [[(end - start) // 40 for start, end in runs(dots[top + 5])]
            for _, top, _, _ in bands(dots)] == rows


def test_page_border(stage):
    assert ink_box(dots_of(stage, numbered(1, 30), "page-border=single"))[2] == approx(240, abs=2)


def test_filled_forms_and_printable_annotations_print(cupsd):
    def stamp(y, flags):
        return f"<< /Subtype /Stamp /F {flags} /Rect [20 {y} 90 {y + 9}] /AP << /N 4 0 R >> >>"
    field = "<< /Subtype /Widget /FT /Tx /T (n) /V (Paid in full) /F 4 /Rect [20 20 200 45] >>"
    page = Page(80, 60, f"/Annots [{stamp(140, 4)} {stamp(110, 0)} {stamp(80, 36)} 5 0 R]")
    form = "/AcroForm << /Fields [5 0 R] /NeedAppearances true /DA (/F 14 Tf 0 g) " \
           "/DR << /Font << /F 3 0 R >> >> >>"
    look = stream(b"0 0 1 1 re f", "/Subtype /Form /BBox [0 0 1 1]")
    document = pdf(page, catalog=form, objects=[look, field])
    first, second, text = bands(printed(cupsd, document).black)
    assert second[1] - first[1] == approx(60 / POINTS * 8, abs=1) and text[2] > 150


@pytest.mark.parametrize("model, width", [("generic-80", 80), ("generic-58", 210), ("srp-275", 60)])
def test_hairlines_print(stage, model, width):
    page = Page(width, 80)
    for line in range(8):
        page.draw(f"{line % 2 * 0.02} w 5 {5 + line * 8.03} m {width - 5} {5 + line * 8.03} l S")
    raster = stage.run_filter("pdftoroll", model, pdf(page)).stdout
    paper = Paper(stage, model, stage.run_filter("rastertoescpos", model, raster).stdout, "--dots")
    assert [rows <= 3 and length > 300 for _, _, length, rows in bands(paper.black)] == [True] * 8


def test_picture_at_the_heads_resolution_keeps_its_dots_far_down_a_page(stage):
    noise = numpy.pad(numpy.random.default_rng(1).random((600, 200)) < 0.5, 1, constant_values=1)
    document = pdf(Page(72, 5000).picture(10.04, 4900.03, 202 / 8, 602 / 8, ~noise * 255))
    assert numpy.array_equal(cropped(dots_of(stage, document)), noise)


@pytest.mark.parametrize("page, ink, box, corner, shrunk", [
    ((60, 40), (10, 5, 40, 20), (80, 40, 320, 160), "NW", False),
    ((40, 60), (5, 5, 30, 20), (120, 40, 240, 160), "NW", False),
    ((40, 60), (5, 5, 30, 50), (40, 40, 400, 240), "SW", False),
    ((210, 297), (100, 200, 50, 30), (40, 40, 400, 240), "NW", False),
    ((100, 150), (10, 10, 80, 120), (133, 0, 213, 320), "NW", True)])
def test_label_is_turned_only_if_that_makes_it_fit(stage, page, ink, box, corner, shrunk):
    (gray,), log = rasterized(stage, "pdftoroll", pdf(flag(Page(*page), *ink)), LABEL, "dp-q808b")
    assert gray.shape == (320, 480) and heavy_corner(gray < 128) == corner
    assert ink_box(gray < 128) == approx(box, abs=2)
    assert ("WARNING: The page is larger than the label" in log) == shrunk


def test_postscript_prints_upright_at_full_size(cupsd):
    program = (b"%!PS\n<< /PageSize [227 113] >> setpagedevice 72 25.4 div dup scale\n"
               b"0.5 setlinewidth 10.25 5.25 49.5 19.5 rectstroke 10 18 15 7 rectfill showpage\n")
    paper = printed(cupsd, program, "copies=2")
    first, second = numpy.split(paper.black, paper.cuts)[:-1]
    assert ink_box(first)[2:] == approx((400, 160), abs=1) and heavy_corner(second) == "NW"


def test_cups_test_page_prints(cupsd):
    paper = printed(cupsd, Path("/usr/share/cups/data/testprint"))
    assert ink_box(paper.black)[2] > 500 and paper.black.sum() > 5000 and len(paper.cuts) == 1


@pytest.mark.parametrize("options", [
    "number-up=1 number-up-layout=lrtb page-set=all noCollate sides=one-sided job-priority=50 "
    "job-sheets=none,none PageSize=Custom.80x200mm ColorModel=Gray",
    "print-color-mode=monochrome Duplex=None printer-resolution=203dpi print-quality=4 "
    "media=iso_a4_210x297mm multiple-document-handling=separate-documents-collated-copies",
    "PageSize=A4 InputSlot=Auto collate=true orientation-requested=3 fit-to-page=false "
    "print-scaling=auto outputorder=normal"])
def test_options_of_print_dialogs_do_no_harm(cupsd, options):
    document = SAMPLES / "ticket-short.pdf"
    assert numpy.array_equal(printed(cupsd, document, options).black,
                             printed(cupsd, document).black)


@pytest.mark.parametrize("option", ["page-ranges=x", "page-set=third", "number-up=3",
                                    "print-scaling=huge", "orientation-requested=9"])
def test_unusable_value_is_named_and_ignored(stage, option):
    pages, log = rasterized(stage, "pdftoroll", numbered(2), option)
    assert numbers(numpy.vstack(pages) < 128) == [1, 2] and f"WARNING: Cannot use {option}" in log


def encrypted(password):
    return subprocess.run(["qpdf", "--encrypt", password, "owner", "256", "--",
                           SAMPLES / "ticket-short.pdf", "-"], capture_output=True,
                          check=True).stdout


def with_broken_stream():
    page = Page(60, 900)
    for y in range(5, 900, 5):
        page.text(5, y, y * 7919)
    document = pdf(Page(60, 20).box(5, 5, 9, 9), page)
    at = document.rindex(b"\nendstream") - 500
    return document[:at] + b"\xff" * 500 + document[at + 500:]


@pytest.mark.parametrize("make, cause", [
    (lambda: encrypted("secret"), "encrypted"),
    (lambda: (SAMPLES / "receipt-80.pdf").read_bytes()[:9000], "damaged"),
    (with_broken_stream, "damaged on page 2"),
    (lambda: pdf(), "no pages"),
    (lambda: pdf(Page(80, 101000)), "too large")])
def test_bad_document_fails_its_job_and_not_the_queue(cupsd, make, cause):
    file = cupsd.state / f"run/{cause.replace(' ', '-')}.bin"
    queue = cupsd.add_queue("generic-80", f"file://{file}", "CashDrawer=Drawer1After")
    job = cupsd.lp(queue, make())
    assert cupsd.wait_job(job) != "completed"
    assert cause in cupsd.job(job)["job-printer-state-message"]
    assert b"\x1bp" not in file.read_bytes()
    assert cupsd.wait_job(cupsd.lp(queue, numbered(1))) == "completed"
    assert b"\x1bp" in file.read_bytes()


@pytest.mark.parametrize("make, options, cause", [
    (lambda: b"", "", "empty"),
    (lambda: pdf(Page(60, 20).draw("/Missing Do")), "", "damaged on page 1"),
    (lambda: pdf(Page(3100, 20)), "", "too large"),
    (lambda: pdf(Page(1000, 30000)), "", "too large"),
    (lambda: pdf(*[Page(60, 20)] * 10001), "", "limit is 10000"),
    (lambda: numbered(2), "page-ranges=3", "select no page")])
def test_refusal_names_the_cause(stage, make, options, cause):
    assert cause in refusal(stage, "pdftoroll", make(), options)


def test_pdf_with_only_an_owners_password_prints(stage):
    assert dots_of(stage, encrypted("")).any()


def test_small_fault_prints_with_a_warning(stage):
    (gray,), log = rasterized(stage, "pdftoroll", pdf(flag(Page(60, 30)).draw("/Missing Do")))
    assert ink_box(gray < 128)[2:] == (320, 160) and "WARNING: The PDF is faulty" in log


def test_blank_pdf_uses_no_paper(cupsd):
    assert cupsd.capture("generic-80", pdf(Page(210, 297))) == b""


@pytest.mark.parametrize("program, sample", [
    ("pdftoroll", "receipt-80.pdf"), ("imagetoroll", "photo.jpg"),
    ("texttoescpos", "receipt-48col.txt")])
def test_full_disk_fails_the_job(stage, program, sample):
    with open("/dev/full", "wb") as full:
        result = subprocess.run([stage.filter(program), "1", "u", "t", "1", "", SAMPLES / sample],
                                env={**os.environ, "PPD": stage.ppd("generic-80")}, stdout=full,
                                stderr=subprocess.PIPE)
    assert result.returncode == 1 and b"No space left" in result.stderr


def test_unusable_spool_directory_fails_the_job(stage):
    assert "Cannot spool" in refusal(stage, "pdftoroll", numbered(1), env={"TMPDIR": "/dev/null"})
