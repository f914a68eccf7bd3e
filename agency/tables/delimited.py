"""CSV, with commas, semicolons, tabs or bars between the cells."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.sheet import FORMATS, HEADER_WITHIN, Sheet, header_score

_DELIMITERS = ",;\t|"


def read_delimited(path: Path, encoding: str, headings: set[str]) -> Sheet:
    csv.field_size_limit(limits.MAX_CELL)
    with path.open("rb") as raw:
        lines = sum(chunk.count(b"\n") for chunk in iter(lambda: raw.read(limits.MB), b""))
    limits.check_count("rows", lines, limits.MAX_ROWS)
    with path.open(encoding=encoding, newline="") as file:
        top = list(islice(file, HEADER_WITHIN))
    if any("\0" in line for line in top):
        raise BadInput(f"The file is not text. {FORMATS}")
    candidates = [
        (header_score(cells[: limits.MAX_COLUMNS], headings), -line, delimiter, cells)
        for line, text in enumerate(top, 1)
        for delimiter in _DELIMITERS
        for cells in _cells(text, delimiter)
    ]
    if not any(score[1] for score, *_ in candidates):
        raise BadInput("The file is empty.")
    _, line, delimiter, cells = max(candidates, key=lambda candidate: candidate[:2])
    limits.check_count("columns", len(cells), limits.MAX_COLUMNS)
    columns = [" ".join(cell.lstrip("\ufeff").split()) for cell in cells]
    return Sheet(columns, _rows(path, encoding, delimiter, -line, len(columns)))


def _cells(line: str, delimiter: str) -> list[list[str]]:
    with suppress(csv.Error):
        return list(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return []


def _rows(
    path: Path, encoding: str, delimiter: str, header: int, width: int
) -> Iterator[tuple[int, list[str]]]:
    last_line, ran_out = "", False

    def lines(file: Iterable[str]) -> Iterator[str]:
        nonlocal last_line, ran_out
        for last_line in islice(file, header, None):
            yield last_line.rstrip("\x1a")  # the end mark of old DOS programs
        ran_out = True

    with path.open(encoding=encoding, newline="") as file:
        number = header
        try:
            for cells in csv.reader(lines(file), delimiter=delimiter, skipinitialspace=True):
                number += 1
                if ran_out:
                    raise BadInput(f"Row {number}: a quote never closes. Is the file cut short?")
                if len(cells) < width and any(cells) and last_line[-1] not in "\r\n":
                    raise BadInput(
                        f"Row {number} ends after {len(cells)} of {width} columns. "
                        "Is the file cut short?"
                    )
                yield number, cells
        except csv.Error as error:
            raise BadInput(f"Row {number + 1}: {error}.") from None
