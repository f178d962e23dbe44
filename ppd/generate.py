#!/usr/bin/python3
"""Turns the model data into the C table, ppdc's source or the page of printers."""
import argparse
import sys
from pathlib import Path

from generator import drv, models, page, table, translations


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["table", "drv", "page"])
    parser.add_argument("output", type=Path)
    parser.add_argument("--version", default="0", help="the PPDs' version")
    parser.add_argument("--document-filters", action="store_true",
                        help="let the PPDs use pdftoroll and imagetoroll")
    arguments = parser.parse_args()
    folder = Path(__file__).parent
    try:
        catalogue = models.load(folder)
    except models.DataError as error:
        sys.exit(f"generate.py: {error}")

    if arguments.what == "drv":
        text = drv.render(
            catalogue, drv.Build(folder, arguments.version, arguments.document_filters))
        translations.write_catalogues(text, folder / "po", arguments.output.parent)
    else:
        text = (table if arguments.what == "table" else page).render(catalogue)
    arguments.output.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
