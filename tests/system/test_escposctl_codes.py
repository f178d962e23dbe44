"""escposctl barcode and label, on the strict simulator."""
import pytest
import zxingcpp
from harness.escposctl import LACKING, USAGE, Escposctl
from harness.paper import Paper, trim
from harness.stage import SAMPLES
from PIL import Image, ImageOps

# What is given, and what zbarimg reads. It widens UPC numbers to 13 digits.
BARS = {
    "upca": ("03600029145", "0036000291452"),
    "upce": ("425261", "0042100005264"),
    "ean13": ("4006381333931", "4006381333931"),
    "ean8": ("9638507", "96385074"),
    "code39": ("AB-12", "AB-12"),
    "itf": ("12345678", "12345678"),
    "codabar": ("A1234B", "A1234B"),
    "code93": ("Ab 12", "Ab 12"),
    "code128": ("a{123456", "a{123456"),
}
GS_K, GS_PAREN_K, ESC_Z = b"\x1dk", b"\x1d(k", b"\x1bZ"


@pytest.fixture
def ctl(stage):
    return Escposctl(stage)


def read(paper):
    """zbarimg knows neither PDF417 nor Data Matrix, which ZXing finds only in the middle."""
    image = ImageOps.expand(Image.fromarray(~trim(trim(paper.black).T).T).convert("L"), 32, 255)
    return [code.text for code in zxingcpp.read_barcodes(image)]


@pytest.mark.parametrize("model, native", [
    ("tm-t88v", True), ("dp-eh48f", True), ("dp-q808b", True), ("sp-t58", False),
    ("srp-275", False)])
def test_every_kind_of_bars_scans(ctl, stage, model, native):
    jobs = [ctl.bytes(model, "barcode", kind, data) for kind, (data, _) in BARS.items()]
    assert [GS_K in job for job in jobs] == [native] * len(BARS)
    assert Paper(stage, model, b"".join(jobs)).codes() == sorted(text for _, text in BARS.values())


@pytest.mark.parametrize("model, kind, command", [
    ("tm-t88v", "qr", GS_PAREN_K), ("tm-t88v", "pdf417", GS_PAREN_K),
    ("tm-t88v", "datamatrix", None), ("generic-80", "datamatrix", GS_PAREN_K),
    ("sp-t58", "qr", ESC_Z), ("sp-t58", "pdf417", ESC_Z), ("sp-t58", "datamatrix", ESC_Z),
    ("dp-eh48f", "qr", GS_PAREN_K), ("dp-eh48f", "pdf417", None), ("dp-q808b", "qr", GS_PAREN_K),
    ("srp-275", "qr", None), ("srp-275-star", "qr", None), ("srp-275-citizen", "qr", None)])
def test_2d_codes_scan_in_the_models_spelling(ctl, stage, model, kind, command):
    text = "https://example.com/receipt?id=20481&till=3"
    job = ctl.bytes(model, "barcode", kind, text)
    assert [known for known in (GS_PAREN_K, ESC_Z) if known in job] == [command] * bool(command)
    assert read(Paper(stage, model, job)) == [text]


def test_code128_is_spelled_as_each_manual_says(ctl):
    assert GS_K + b"I\x0a{BNo.{C\x0c\x22\x38" in ctl.bytes("dp-q808b", "barcode", "code128",
                                                           "No.123456")
    assert GS_K + b"I\x09No.123456" in ctl.bytes("dp-eh48f", "barcode", "code128", "No.123456")


@pytest.mark.parametrize("model", ["tm-t20ii", "dp-eh48f", "sp-t58"])
def test_gs1_fields_are_separated(ctl, model):
    paper = ctl.paper(model, "barcode", "gs1-128", "(10)A1(17)261231")
    assert "\x1d".join(paper.codes()) in ("10A1\x1d17261231", "17261231\x1d10A1")


@pytest.mark.parametrize("kind, data", [
    ("code128", b"1604"),  # in code set C, these digits are the bytes of DLE EOT
    ("qr", b"a\x10\x14\x01\x01\x01b"), ("qr", b"7" * 1037)])
def test_data_that_spells_a_real_time_command_is_drawn(ctl, stage, kind, data):
    job = ctl.bytes("generic-80", "barcode", kind, "--file", "-", input=data)
    paper = Paper(stage, "generic-80", job)
    assert GS_K not in job and GS_PAREN_K not in job
    assert paper.report["drawer"] == []
    assert paper.codes() == [data.decode()]


def test_options_shape_the_code(ctl, stage):
    job = ctl.bytes("generic-80", "barcode", "EAN-13", "400638133393", "--module", 2, "--height",
                    20, "--no-text", "--no-cut")
    paper = Paper(stage, "generic-80", job)
    assert paper.black.any(axis=1).sum() == 160
    assert paper.black.any(axis=0).nonzero()[0].ptp() + 1 == 190
    assert paper.cuts == []
    assert GS_PAREN_K not in ctl.bytes("generic-80", "barcode", "qr", "x", "--draw")
    assert GS_PAREN_K + b"\x03\x001E3" in ctl.bytes("generic-80", "barcode", "qr", "x", "--level=h")


@pytest.mark.parametrize("arguments, cause", [
    (["ean13", "4006381333932"], "check digit"), (["ean13", "12345"], "12 to 13 digits"),
    (["upce", "1425261"], "begin with 0"), (["code39", "abc"], "cannot hold character 1"),
    (["itf", "123"], "even number"), (["code128", "é"], "only ASCII"),
    (["code128", "x" * 40], "only 384 fit"), (["qr", ""], "no data"),
    (["qr", "x" * 5000], "QR"), (["qr", "x" * 8000], "too long"),
    (["gs1-128", "0109501101530003"], "GS1-128"), (["aztec", "x"], "not a type"),
    (["qr"], "either DATA or --file"), (["qr", "--file", "/nonexistent"], "No such file"),
    (["qr", "x", "--level", "Z"], "L, M, Q or H"), (["qr", "x", "--module", "0"], "from 1 to 16")])
def test_bad_data_is_refused_with_its_cause(ctl, arguments, cause):
    assert cause in ctl.refusal(USAGE, "dp-eh48f", "barcode", *arguments)


def label(ctl, *arguments, size="60x40"):
    return ctl.bytes("dp-q808b", "label", "--size", size, *arguments)


def test_a_label_holds_every_kind_of_element(ctl, stage, tmp_path):
    Image.new("L", (40, 24)).save(tmp_path / "block.png")
    job = label(ctl, "--box", "0,0,60,40", "--text", "3,3,size=2,bold:Tea: 绿茶",
                "--line", "3,10,57,10,width=0.5",
                "--barcode", "4,14,type=ean13,module=2:400638133393",
                "--qr", "38,14,module=4:https://example.com",
                "--picture", f"10,32:{tmp_path / 'block.png'}")
    paper = Paper(stage, "dp-q808b", job)
    dots = paper.black[paper.report["label_areas"][0]["row"]:]
    assert all(b"\x1a" + command in job for command in (b"T", b"\\", b"&", b"0", b"1", b"!"))
    assert paper.codes() == ["4006381333931", "https://example.com"]
    assert "Tea: 绿茶" in paper.report["text"]
    assert dots[0, :480].all() and dots[:320, 479].all() and dots[80, 24:456].all()
    assert dots[256:280, 80:120].all() and dots[250:290, 70:130].sum() == 40 * 24
    assert (paper.report["labels"], len(paper.cuts)) == (1, 1)


def test_label_bars_of_every_kind_scan(ctl, stage):
    elements = [f"--barcode=5,{2 + 16 * row},type={kind}:{data}"
                for row, (kind, (data, _)) in enumerate(BARS.items())]
    job = label(ctl, *elements, size="72x150")
    assert job.count(b"\x1a0\x00") == len(BARS)
    assert Paper(stage, "dp-q808b", job).codes() == sorted(text for _, text in BARS.values())


def test_what_the_page_language_cannot_make_is_drawn(ctl, stage):
    job = label(ctl, "--barcode", "3,3,type=datamatrix:lot 7", "--qr", "30,5:a\x10\x04\x01b")
    assert b"\x10\x04" not in job
    assert "a\x10\x04\x01b" in Paper(stage, "dp-q808b", job).codes()
    job = label(ctl, "--barcode", "20,10,type=datamatrix:lot 7")
    assert read(Paper(stage, "dp-q808b", job)) == ["lot 7"]


def test_positions_never_spell_a_real_time_command(ctl, stage, tmp_path):
    Image.new("L", (8, 1040)).save(tmp_path / "tall.png")
    job = label(ctl, "--line", "0,130,20,130", "--picture", f"30,0:{tmp_path / 'tall.png'}",
                "--barcode", "0,5,height=2,module=4,no-text:ab", size="60x130")
    assert b"\x10\x04" not in job
    assert Paper(stage, "dp-q808b", job).black[:, 240].sum() == 1040


@pytest.mark.parametrize("cut, copies, cuts", [("end", 257, 1), ("each", 3, 3), ("never", 2, 0)])
def test_label_copies_and_cuts(ctl, stage, cut, copies, cuts):
    job = label(ctl, "--text", "0,0:x", "-n", copies, "--cut", cut, size="10x4mm")
    paper = Paper(stage, "dp-q808b", job)
    assert (paper.report["labels"], len(paper.cuts)) == (copies, cuts)


@pytest.mark.parametrize("arguments, cause", [
    (["--text", "50,3:far too long"], "the label ends at 60.0"),
    (["--text", "1,1:a\x1bib"], "control characters"), (["--text", "1,1:ไทย"], "GBK"),
    (["--text", "1,1,huge:x"], 'no style "huge"'), (["--text", "1,1,size=7:x"], "from 1 to 6"),
    (["--text", "1:x"], "2 positions"), (["--text", "1,1"], "colon"),
    (["--line", "1,1,61,1"], "the label ends"), (["--qr", "1,38:x"], "fit"),
    (["--picture", f"1,1,width=70:{SAMPLES / 'photo.jpg'}"], "room for it"),
    (["--picture", f"1,1:{SAMPLES / 'receipt-48col.txt'}"], "receipt-48col.txt"),
    (["--text", "1,1:x", "--size", "60x151"], "at most 150 mm"),
    (["--text", "1,1:x", "--size", "big"], "60x40"), (["--cut", "often"], "end, each or never"),
    ([], "empty")])
def test_a_bad_label_is_refused_with_its_cause(ctl, arguments, cause):
    assert cause in ctl.refusal(USAGE, "dp-q808b", "label", "--size", "60x40", *arguments)


def test_a_label_needs_a_size_and_the_page_language(ctl):
    assert "--size" in ctl.refusal(USAGE, "dp-q808b", "label", "--text", "1,1:x")
    assert "no language" in ctl.refusal(LACKING, "tm-l90", "label", "--text", "1,1:x")
