from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from agency.errors import BadInput
from reports.building import engine
from reports.building.catalog import reports
from reports.building.request import Ask, find
from reports.building.scope import FILTERS
from reports.documents.output import whole_file
from reports.rendering import FORMATS, render


class Command(BaseCommand):
    help = "Write a crime return or a management report. With no name, list them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", nargs="?", metavar="NAME")
        parser.add_argument("--from", dest="first", type=_day, metavar="DATE", help="YYYY-MM-DD")
        parser.add_argument("--to", dest="last", type=_day, metavar="DATE", help="included too")
        parser.add_argument(
            "--format",
            choices=FORMATS,
            type=str.lower,
            help="the default comes from FILE's extension, or is csv",
        )
        parser.add_argument("-o", "--output", type=Path, metavar="FILE")
        parser.add_argument("--table", help="write only the table of this name")
        parser.add_argument(
            "--option",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="set an option of this report; run `report` with no name to list the options",
        )
        for name in FILTERS:
            parser.add_argument(f"--{name}", action="append", default=[], metavar="A,B")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["name"]:
            self.list_reports()
            return
        report, path = find(options["name"]), options["output"]
        if not (options["first"] and options["last"]):
            raise BadInput("Give the period, as --from YYYY-MM-DD --to YYYY-MM-DD.")
        filters = {name: options[name] for name in FILTERS}
        own = dict(map(_option, options["option"]))
        ask = Ask.checked(report.name, options["first"], options["last"], filters, own)
        ending = path.suffix[1:].lower() if path else ""
        format = options["format"] or (ending if ending in FORMATS else "csv")
        with whole_file(path, format) as out, engine.build(ask) as document:
            if wanted := options["table"]:
                tables = {table.name: table for table in document.tables}
                if wanted not in tables:
                    raise BadInput(f"There is no table {wanted!r}. They are {', '.join(tables)}.")
                document = replace(document, tables=[tables[wanted]])
            render(document, format, out)

    def list_reports(self) -> None:
        for report in reports().values():
            self.stdout.write(f"{report.name:<20}{report.about}")
            for option in report.options:
                values = "|".join(value for value, _ in option.choices if value) or "VALUE"
                default = f" (default {option.default})" if option.default else ""
                self.stdout.write(
                    f"{'':<22}--option {option.name}={values}: {option.label}{default}"
                )


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date such as 2026-01-31") from None


def _option(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise BadInput(f"--option {text}: write it as NAME=VALUE.")
    return name.strip(), value
