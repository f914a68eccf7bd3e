import textwrap
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson
from django.core.management.base import BaseCommand

from agency.errors import BadInput
from planning import running
from planning.catalog import tools
from planning.inputs import MAX_FILE, Input, decoded
from reports.documents.output import whole_file
from reports.documents.parts import Document
from reports.rendering import FORMATS, page, render


class Command(BaseCommand):
    help = "Work out how many people and cars are needed. `plan --help` lists the tools."

    def add_arguments(self, parser: ArgumentParser) -> None:
        choices = parser.add_subparsers(dest="tool", metavar="TOOL", required=True)
        for tool in tools().values():
            own = choices.add_parser(
                tool.name, help=_plain(tool.question), description=tool.question
            )
            for one in tool.inputs:
                _add(own, one)
            own.add_argument("--json", action="store_true", help="print the figures as JSON")
            own.add_argument(
                "-o",
                "--output",
                type=Path,
                metavar="FILE",
                help=f"write a {'/'.join(FORMATS)} file",
            )

    def handle(self, *args: Any, **options: Any) -> None:
        tool, path = tools()[options["tool"]], options["output"]
        typed = {
            one.name: _text_of(Path(text)) if one.kind == "file" else text
            for one in tool.inputs
            if (text := options[f"input_{one.name}"])
        }
        if path and (format := path.suffix[1:].lower()) not in FORMATS:
            raise BadInput(f"{path} must end in one of .{', .'.join(FORMATS)}.")
        finding = running.run(tool, typed, lambda stage, fraction=None: None)
        if path:
            with whole_file(path, format) as out:
                render(finding.document, format, out)
        if options["json"]:
            self.stdout.write(orjson.dumps(finding.figures, option=JSON).decode())
        elif not path:
            self.stdout.write("\n".join(_as_text(finding.document)))


JSON = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS


def _plain(text: str) -> str:
    return text.replace("%", "%%")


def _add(parser: ArgumentParser, one: Input) -> None:
    default = "" if one.default is None else f"Default: {one.default}."
    about = _plain(" ".join(filter(None, (f"{one.label}.", one.help, default))))
    shape = "|".join(dict(one.choices)) or {"number": "X", "whole": "N"}.get(
        one.kind, one.kind.upper()
    )
    if one.kind == "file" and one.name == "file":
        parser.add_argument("input_file", nargs="?", metavar="FILE", help=about)
    else:
        parser.add_argument(one.flag, dest=f"input_{one.name}", metavar=shape, help=about)


def _text_of(path: Path) -> str:
    with path.open("rb") as file:
        data = file.read(MAX_FILE + 1)
    return decoded(data, str(path))


def _as_text(document: Document) -> Iterator[str]:
    yield from (document.title, "")
    yield from (textwrap.fill(sentence, 100) for sentence in document.summary)
    yield ""
    yield from (f"{label}: {value}" for label, value in document.facts.items())
    for table in map(page.table_of, (t for t in document.tables if t.columns)):
        lines = [[column["label"] for column in table["columns"]]]
        lines += [[text for text, *_ in row["cells"]] for row in table["rows"]]
        widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
        align = [">" if column["format"] == "figure" else "<" for column in table["columns"]]
        yield from ("", table["title"])
        for line in lines:
            yield "  ".join(
                map(format, line, (f"{a}{w}" for a, w in zip(align, widths, strict=True)))
            ).rstrip()
        yield from (textwrap.fill(text, 100) for text in (table["remark"], table["note"]) if text)
