"""What each option does to the paper."""
import numpy
import pytest
from harness.paper import Paper, trim
from harness.raster import raster


def page(mark=1, top=40, bottom=60):
    """Twenty black rows, `mark` bytes wide."""
    return numpy.pad(numpy.ones((20, 8 * mark), bool), ((top, bottom), (0, 320 - 8 * mark)))


def run(stage, model, pages, options="", copies=1):
    result = stage.run_filter("rastertoescpos", model, raster(*pages, copies=copies), options,
                              copies)
    assert result.returncode == 0, result.stderr
    return result


def printed(stage, model, pages, options="", copies=1):
    result = run(stage, model, pages, options, copies)
    assert b"WARNING" not in result.stderr
    return Paper(stage, model, result.stdout, "--dots")


def marks(paper):
    """The widths in bytes of the black blocks, from the top."""
    widths = paper.black.sum(axis=1) // 8
    return [int(width) for above, width in zip([0, *widths], widths) if width and not above]


def ink_rows(paper):
    return numpy.flatnonzero(paper.black.any(axis=1))


@pytest.mark.parametrize("choice, top, bottom",
                         [("Both", 0, 0), ("Top", 0, 60), ("Bottom", 40, 0), ("None", 40, 60)])
def test_trim_blank(stage, choice, top, bottom):
    bare = printed(stage, "generic-80", [page(top=0, bottom=0)])
    paper = printed(stage, "generic-80", [page()], f"TrimBlank={choice}")
    assert ink_rows(paper)[0] - ink_rows(bare)[0] == top
    assert paper.cuts[0] - bare.cuts[0] == top + bottom


def test_pages_join_with_at_most_a_small_gap(stage):
    blank = numpy.zeros((500, 320), bool)
    paper = printed(stage, "generic-80", [page(), blank, page(bottom=0), page(top=5)])
    assert len(trim(paper.black)) == 20 + 24 + 20 + 5 + 20 and len(paper.cuts) == 1


@pytest.mark.parametrize("options", ["", "TrimBlank=None CashDrawer=Drawer1Before Buzzer=After"])
def test_a_blank_job_uses_no_paper(stage, options):
    assert run(stage, "generic-80", [numpy.zeros((99, 576), bool)] * 2, options, 2).stdout == b""


@pytest.mark.parametrize("model, rows_a_mm", [("generic-80", 8), ("tm-t88v", 180 / 25.4),
                                              ("dp-q808b", 8), ("srp-275-star", 72 / 25.4)])
def test_feed_after_is_in_millimetres(stage, model, rows_a_mm):
    short, long = (printed(stage, model, [page()], f"FeedAfter={mm}") for mm in (0, 99))
    assert abs(long.cuts[0] - short.cuts[0] - 99 * rows_a_mm) <= 1


@pytest.mark.parametrize("options, order, cuts", [
    ("", [1, 2] * 3, 3),
    ("CutMedia=None", [1, 2] * 3, 0),
    ("CutMedia=EndOfPage", [1, 1, 1, 2, 2, 2], 6),
    ("TmxPaperCut=CutPerPage Collate=True", [1, 2] * 3, 6),
])
def test_copies_and_cuts(stage, options, order, cuts):
    options += " CashDrawer=Drawer1After"
    paper = printed(stage, "generic-80", [page(1), page(2)], options, 3)
    assert (marks(paper), len(paper.cuts), len(paper.report["drawer"])) == (order, cuts, 1)


@pytest.mark.parametrize("model", ["generic-58", "srp-275", "srp-275-star", "srp-275-citizen"])
@pytest.mark.parametrize("drawer", [1, 2])
def test_both_drawers(stage, model, drawer):
    paper = printed(stage, model, [page()], f"CashDrawer=Drawer{drawer}Before DrawerPulse=200", 2)
    assert paper.report["drawer"] == [{"drawer": drawer, "on_ms": 200}]


def test_copies_that_an_earlier_filter_made_are_not_made_again(stage):
    result = stage.run_filter("rastertoescpos", "generic-80", raster(*[page()] * 3), copies=3)
    assert marks(Paper(stage, "generic-80", result.stdout)) == [1] * 3


def test_before_and_after_are_what_they_say(stage):
    before, after = (run(stage, "generic-80", [page()], f"CashDrawer=Drawer1{when}").stdout
                     for when in ("Before", "After"))
    assert before.index(b"\x1bp") < before.index(b"\x1dv0")
    assert after.index(b"\x1bp") > after.index(b"\x1dV")


@pytest.mark.parametrize("model", ["generic-80", "tm-t20ii", "tm-m30", "srp-275-citizen"])
def test_the_buzzer_sounds_once(stage, model):
    assert printed(stage, model, [page()], "Buzzer=After", 2).report["beeps"] == 1


def test_each_receipt_has_the_logo(stage):
    assert run(stage, "dp-eh48f", [page()], "Logo=2", 3).stdout.count(b"\x1cp\x02\x00") == 3


def test_a_value_that_cannot_be_used_is_named_and_changes_nothing(stage):
    result = run(stage, "sp-t58", [page()], "FeedDist=lots CashDrawer=Drawer1After HeadWidth=576")
    for option in b"FeedDist=lots", b"CashDrawer=Drawer1After", b"HeadWidth=576":
        assert b"WARNING: Cannot use " + option in result.stderr
    assert result.stdout == run(stage, "sp-t58", [page()]).stdout


def test_generic_defaults_are_safe_on_a_clone_that_ignores_feed_commands(stage):
    data = run(stage, "generic-58", [page(), page()], "TrimBlank=None").stdout
    assert len(trim(Paper(stage, "nt-5890k", data).black)) == 20 + 60 + 40 + 20


@pytest.mark.parametrize("options, command", [
    ("ImageCommand=Graphics BandHeight=1024", b"\x1d8L"), ("ImageCommand=Stripes", b"\x1b*!"),
    ("BandHeight=24", b"\x1dv0\x00\x68\x00\x18\x00"), ("CutCommand=Legacy", b"\x1bm"),
    ("CutCommand=FeedAndCut", b"\x1dVB"),
])
def test_installable_options(stage, options, command):
    ink = numpy.pad(numpy.ones((400, 432), bool), ((0, 0), (400, 0)))
    data = run(stage, "generic-80", [ink], options + " HeadWidth=832").stdout
    paper = Paper(stage, "generic-80", data, "--width", "832")
    assert command in data and numpy.array_equal(trim(paper.black), ink) and len(paper.cuts) == 1


@pytest.mark.parametrize("options, columns", [
    ("", 400), ("media=69.5x297mm", 360), ("PageSize=57.5x297mm", 300), ("Resolution=80x72dpi", 200)
])
def test_impact_paper_and_resolution(stage, options, columns):
    data = run(stage, "srp-275", [numpy.ones((40, 900), bool)], options).stdout
    count = int.from_bytes(data[data.index(b"\x1b*") + 3:][:2], "little")
    assert columns - 1 <= count <= columns


@pytest.mark.parametrize("model", ["dp-q808b", "tm-l90"])
@pytest.mark.parametrize("options, order, cuts", [
    ("", [1, 1, 2, 2], 1), ("Collate=True CutMedia=None", [1, 2, 1, 2], 0),
    ("CutMedia=EndOfPage", [1, 1, 2, 2], 4),
])
def test_labels_with_copies(stage, model, options, order, cuts):
    paper = printed(stage, model, [page(1), page(2)], "MediaType=Label " + options, 2)
    assert (marks(paper), len(paper.cuts)) == (order, cuts)


@pytest.mark.parametrize("collate", ["False", "True"])
def test_the_printer_counts_label_copies(stage, collate):
    data = run(stage, "dp-q808b", [page()], f"MediaType=Label Collate={collate}", 300).stdout
    assert data.count(b"\x1a\x5b") == 2 and Paper(stage, "dp-q808b", data).report["labels"] == 300


def test_blank_labels_count_unless_all_are_blank(stage):
    blank = numpy.zeros((120, 320), bool)
    pages = [blank, page(), blank]
    assert printed(stage, "dp-q808b", pages, "MediaType=Label").report["labels"] == 3
    assert run(stage, "dp-q808b", [blank], "MediaType=Label").stdout == b""


@pytest.mark.parametrize("model", ["dp-q808b", "tm-l90"])
def test_label_offsets(stage, model):
    plain, moved = (numpy.argwhere(printed(stage, model, [page()], "MediaType=Label " + more).black)
                    for more in ("", "LabelOffsetX=2 LabelOffsetY=3"))
    assert list(moved[0] - plain[0]) == [24, 16]


@pytest.mark.parametrize("rows", [1040, 1200])
def test_a_compact_label_has_the_same_dots_in_fewer_bytes(stage, rows):
    label = numpy.zeros((rows, 480), bool)
    label[100:150, :90] = label[1040:1100] = label[-1] = True
    smooth, compact = (run(stage, "dp-q808b", [label], f"MediaType=Label Transfer={how}").stdout
                       for how in ("Smooth", "Compact"))
    assert len(compact) < len(smooth) / 5
    for data in smooth, compact:
        assert numpy.array_equal(trim(Paper(stage, "dp-q808b", data).black)[:, :480], trim(label))


def test_a_label_that_is_too_long_is_shrunk(stage):
    result = run(stage, "dp-q808b", [numpy.ones((2400, 400), bool)], "MediaType=Label")
    assert b"WARNING: The label is too large for the printer: shrunk to 50 %" in result.stderr
    assert Paper(stage, "dp-q808b", result.stdout).black.sum() == 1200 * 200
