from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from addressing.imports import import_file, kinds
from agency.actors import Actor
from agency.errors import BadInput


class Command(BaseCommand):
    help = "Load a table or a GIS file. Nothing changes unless every row is valid."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=list(kinds()))
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--map",
            action="append",
            default=[],
            metavar="FIELD=COLUMN",
            help="take a field from this column, or from several joined by +",
        )
        parser.add_argument(
            "--value",
            action="append",
            default=[],
            metavar="FIELD:FROM=TO",
            help="translate one of the file's values",
        )
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="FIELD=VALUE",
            help="give a field one value in every row",
        )
        parser.add_argument(
            "--encoding",
            default="",
            help="the file's encoding, if it is not Unicode or Windows-1252",
        )
        parser.add_argument(
            "--date-order",
            default="",
            type=str.lower,
            metavar="mdy|dmy",
            help="the order of day and month, if the file does not show whether 03/04 is in"
            " March or April",
        )
        parser.add_argument(
            "--layer",
            default="",
            help="the layer or sheet to read, if the file has several that fit",
        )
        parser.add_argument("--dry-run", action="store_true", help="report, but change nothing")
        parser.add_argument("--skip-bad-rows", action="store_true", help="load the sound rows")
        parser.add_argument(
            "--replace", action="store_true", help="remove rows that the file lacks"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        report = import_file(
            options["kind"],
            options["file"],
            actor=Actor.system("import"),
            columns=_pairs(options["map"], "--map", "COLUMN"),
            fixed=_pairs(options["set"], "--set", "VALUE"),
            values=_values(options["value"]),
            encoding=options["encoding"],
            date_order=options["date_order"],
            layer=options["layer"],
            dry_run=options["dry_run"],
            skip_bad_rows=options["skip_bad_rows"],
            replace=options["replace"],
            on_mapping=self.show_mapping,
        )
        for warning in report.warnings:
            self.stderr.write(warning, self.style.WARNING)
        self.stdout.write(f"{report}{' (dry run: nothing changed)' if options['dry_run'] else ''}")

    def show_mapping(self, mapping: dict[str, str]) -> None:
        self.stdout.write("columns: " + " ".join(f"{f}={column}" for f, column in mapping.items()))


def _pairs(options: list[str], flag: str, what: str) -> dict[str, str]:
    pairs = {}
    for option in options:
        field, equals, text = option.partition("=")
        if not equals:
            raise BadInput(f"{flag} {option}: write it as FIELD={what}.")
        pairs[field.strip().lower()] = text.strip()
    return pairs


def _values(options: list[str]) -> dict[str, dict[str, str]]:
    values: dict[str, dict[str, str]] = {}
    for option in options:
        field, _, change = option.partition(":")
        old, equals, new = change.partition("=")
        if not equals:
            raise BadInput(f"--value {option}: write it as FIELD:FROM=TO.")
        values.setdefault(field.strip().lower(), {})[old] = new.strip()
    return values
