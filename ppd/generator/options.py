"""The options that a model's PPD offers. Their texts are translated in ppd/po."""
from __future__ import annotations

from typing import Iterable, Iterator, NamedTuple

from .models import Model


class Option(NamedTuple):
    keyword: str
    text: str
    default: str
    choices: dict[str, str]


def numbers(values: Iterable[int], unit: str = "") -> dict[str, str]:
    return {str(value): f"{value} {unit}".strip() for value in values}


def paper_options(model: Model) -> Iterator[Option]:
    if model.cut != "none":
        yield Option("CutMedia", "Cut", "EndOfJob", {
            "EndOfJob": "After Each Copy", "EndOfPage": "After Each Page", "None": "Never"})
    if model.full_cut and model.partial_cut:
        yield Option("CutType", "Kind of Cut", "Partial", {"Partial": "Partial", "Full": "Full"})
    yield Option("FeedAfter", "Extra Feed at the End", "0", numbers(range(101), "mm"))
    yield Option("TrimBlank", "Trim Blank Paper", "Both", {
        "Both": "Top and Bottom", "Top": "Top", "Bottom": "Bottom", "None": "Never"})
    if model.labels != "none":
        yield Option("LabelOffsetX", "Move Labels Right", "0", numbers(range(41), "mm"))
        yield Option("LabelOffsetY", "Move Labels Down", "0", numbers(range(41), "mm"))
    if model.logo_count:
        yield Option("Logo", "Stored Logo at the Top", "None",
                     {"None": "None", **numbers(range(1, model.logo_count + 1))})


def signal_options(model: Model) -> Iterator[Option]:
    if model.drawer:
        yield Option("CashDrawer", "Open the Cash Drawer", "None", {
            "None": "Never",
            "Drawer1Before": "Drawer 1, Before Printing",
            "Drawer1After": "Drawer 1, After Printing",
            "Drawer2Before": "Drawer 2, Before Printing",
            "Drawer2After": "Drawer 2, After Printing"})
        yield Option("DrawerPulse", "Drawer Pulse", "100",
                     numbers([20, 50, 100, 120, 150, 200, 250, 300, 400, 500], "ms"))
    if model.buzzer != "none":
        yield Option("Buzzer", "Sound the Buzzer", "None", {
            "None": "Never", "Before": "Before Printing", "After": "After Printing"})


def quality_options(model: Model) -> Iterator[Option]:
    yield Option("Halftone", "Shades of Grey", "Auto", {
        "Auto": "Sharp Text, Dithered Pictures", "Threshold": "Black and White Only",
        "Diffusion": "Dither Everything", "Ordered": "Regular Dot Pattern"})
    yield Option("Darkness", "Darkness", "0", {
        "-5": "-5 (Lightest)", **numbers(range(-4, 0)), "0": "0 (Normal)",
        **numbers(range(1, 5)), "5": "5 (Darkest)"})
    if "DENSITY" in model.commands:
        yield Option("PrintDensity", "Print Density", "Printer",
                     {"Printer": "As Set in the Printer", **numbers(range(70, 131, 5), "%")})
    if model.speed_levels:
        yield Option("PrintSpeed", "Print Speed (1 Is Slowest)", "Printer", {
            "Printer": "As Set in the Printer", **numbers(range(1, model.speed_levels + 1))})
    if "ONE_WAY" in model.commands:
        yield Option("PrintDirection", "Head Direction", "OneWay", {
            "OneWay": "One Way (Straighter)", "TwoWay": "Both Ways (Faster)"})
    if model.image in ("raster", "graphics"):
        yield Option("Transfer", "Picture Transfer", "Auto", {
            "Auto": "Compact on Serial Lines, Else Smooth", "Smooth": "Smooth (Even Motion)",
            "Compact": "Compact (Fewest Bytes)"})


def text_options() -> Iterator[Option]:
    yield Option("TextMode", "Print Plain Text", "Auto", {
        "Auto": "In the Printer's Font if Possible", "PrinterFont": "In the Printer's Font",
        "Graphics": "As a Picture"})
    yield Option("TextEncoding", "Encoding of Non-Unicode Text", "CP1252", {
        "CP1252": "Western", "CP1250": "Central European", "CP1251": "Cyrillic",
        "CP1253": "Greek", "CP1254": "Turkish", "CP1255": "Hebrew", "CP1256": "Arabic",
        "CP1257": "Baltic", "CP1258": "Vietnamese", "CP874": "Thai", "CP437": "DOS US",
        "CP850": "DOS Western", "CP866": "DOS Cyrillic", "GB18030": "Simplified Chinese",
        "BIG5": "Traditional Chinese", "CP932": "Japanese", "CP949": "Korean"})


def installable_options(model: Model) -> Iterator[Option]:
    if model.language == "citizen":
        yield Option("StripeFeed", "Feed After Each Stripe", "Driver", {
            "Driver": "By the Driver", "Printer": "By the Printer (if There Are Gaps)"})
    if not model.configurable:
        return
    yield Option("HeadWidth", "Dots Across the Head", str(model.width), numbers(
        [384, 416, 420, 432, 448, 480, 504, 512, 546, 560, 576, 608, 640, 768, 832]))
    yield Option("ImageCommand", "Picture Command", "Raster", {
        "Raster": "Raster (GS v 0)", "Graphics": "Graphics (GS ( L)", "Stripes": "Stripes (ESC *)"})
    yield Option("BandHeight", "Rows in One Picture Command", str(model.band_rows),
                 numbers([8, 24, 48, 64, 128, 256, 512, 1024]))
    yield Option("CutCommand", "Cut Command", "None" if model.cut == "none" else "Cut", {
        "None": "No Cutter", "Cut": "Cut (GS V 0, 1)", "FeedAndCut": "Feed and Cut (GS V 65, 66)",
        "Legacy": "Older Cut (ESC i, ESC m)"})
    yield Option("StatusDialect", "Status Queries", "Auto", {
        "Auto": "Find Out", "None": "Never Ask", "RealTime": "State Only (DLE EOT)",
        "InTurn": "Confirm by GS r", "ProcessID": "Confirm by GS ( H",
        "BusyBits": "As the DP-EH48F", "Frames": "As the DP-Q808B"})


def groups(model: Model) -> dict[str, list[Option]]:
    """The options by "keyword/text" of their group; no group is empty."""
    found = {
        "InstallableOptions/Installable Options": list(installable_options(model)),
        "Paper/Paper": list(paper_options(model)),
        "Accessories/Accessories": list(signal_options(model)),
        "Quality/Quality": list(quality_options(model)),
        "Text/Text": list(text_options()),
    }
    return {group: options for group, options in found.items() if options}
