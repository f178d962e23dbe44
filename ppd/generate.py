#!/usr/bin/python3
"""Turns the model data into the C table, the PPD sources and the page of printers."""
import argparse
import sys
from pathlib import Path

from generator import models, table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["table"])
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    try:
        catalogue = models.load(Path(__file__).parent)
    except models.DataError as error:
        sys.exit(f"generate.py: {error}")
    arguments.output.write_text(table.render(catalogue), encoding="utf-8")


if __name__ == "__main__":
    main()
