"""Writes ppdc's message catalogues. Those in ppd/po have one entry for a whole run of numbers."""
from __future__ import annotations

import re
from pathlib import Path

LANGUAGES = ["es", "zh_CN"]
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def read_catalogue(path: Path) -> dict[str, str]:
    entries = re.findall(r'^msgid "(.+)"\s+msgstr "(.+)"', path.read_text("utf-8-sig"), re.M)
    return dict(entries)


def translate(text: str, catalogue: dict[str, str]) -> str:
    pattern = NUMBER.sub("{}", text)
    if text not in catalogue and pattern in catalogue:
        return catalogue[pattern].format(*NUMBER.findall(text))
    return catalogue.get(text, text)


def write_catalogues(drv: str, sources: Path, destination: Path) -> None:
    """Covers every "keyword/text" in the driver information file."""
    texts = set(re.findall(r'"[\w.-]+/([^"]+)"', drv))
    for language in LANGUAGES:
        catalogue = read_catalogue(sources / f"{language}.po")
        entries = [f'msgid "{text}"\nmsgstr "{translate(text, catalogue)}"\n'
                   for text in sorted(texts | set(catalogue))]
        (destination / f"{language}.po").write_text("\n".join(entries), encoding="utf-8")
