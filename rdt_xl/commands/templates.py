"""Write the planner and its example, the papers' workbooks and a sample list to a folder."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")
    parser.add_argument(
        "--overwrite",
        action="store_true",
        help="replace files that differ from the templates; what was typed in them is lost",
    )


def run(arguments: argparse.Namespace) -> int:
    from rdt_xl.sheets.templates import build_templates
    from rdt_xl.sheets.templates.copies import Outcome, copy_templates

    kept = False
    copies = copy_templates(build_templates(), arguments.folder, overwrite=arguments.overwrite)
    for path, outcome in copies:
        print(f"{outcome.value.capitalize()}: {path}")
        kept |= outcome is Outcome.KEPT
    if kept:
        print(
            "A kept file was edited, or comes from another version. For a fresh copy, move it "
            "away, or replace it with --overwrite."
        )
    return 0
