"""A beat plan, and reading one from a table of rd and beat."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile

import numpy as np

from agency.codes.zeros import listed_as, unpadded
from agency.errors import BadInput
from planning.maths.hypercube.levels import Array
from planning.maths.hypercube.service import Service
from reports.building.wording import natural

LONGEST_NAME = 20


@dataclass(frozen=True)
class Plan:
    #: Names it in JSON: present, given or proposed.
    key: str
    title: str
    #: By the number that the model knows each beat and its car by.
    names: list[str]
    service: Service

    @property
    def beats(self) -> list[str]:
        """The name of each district's beat."""
        return [self.names[at] for at in self.service.beat]


def numbered(beats: Sequence[str]) -> tuple[list[str], Array]:
    """The beats' names, and each district's number among them: -1 if it has no beat."""
    names = sorted(set(beats) - {""}, key=natural)
    return names, np.array([names.index(beat) if beat else -1 for beat in beats])


def read(text: str, districts: Sequence[str]) -> dict[str, str]:
    """By district. It may lie among other tables, as it does in this tool's own CSV."""
    for delimiter in ",;\t":
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        try:
            rows = [(lines.line_num, [cell.strip() for cell in row]) for row in lines]
        except csv.Error as error:
            raise BadInput(f"The plan is not a CSV file: {error}.") from None
        if rows := list(
            dropwhile(lambda row: not {"rd", "beat"} <= {*map(str.lower, row[1])}, rows)
        ):
            break
    else:
        raise BadInput("The plan must be a CSV file with the columns rd and beat.")
    headings = [cell.lower() for cell in rows[0][1]]
    known = {unpadded(name): name for name in districts} | {n: n for n in districts}
    plan: dict[str, str] = {}
    for line, cells in rows[1:]:
        if not any(cells):
            continue
        row = dict(zip(headings, cells, strict=False))
        typed, beat = (row.get(key, "").removeprefix("'").upper() for key in ("rd", "beat"))
        where = f"Line {line} of the plan"
        if not (rd := typed and (known.get(typed) or known.get(unpadded(typed)))):
            raise BadInput(f"{where}: {typed[:40]!r} is not one of the reporting districts.")
        if not 0 < len(beat) <= LONGEST_NAME:
            raise BadInput(
                f"{where}: district {rd} needs a beat of 1 to {LONGEST_NAME} characters."
            )
        if plan.setdefault(rd, beat) != beat:
            raise BadInput(f"{where}: district {rd} is already in beat {plan[rd]}.")
    if not plan:
        raise BadInput("The plan lists no districts.")
    return plan


def spelt_as(present: Sequence[str], plan: dict[str, str]) -> dict[str, str]:
    """Beat 1 is the present beat 01, unless there is a present beat 1."""
    return {rd: listed_as(beat, present) or beat for rd, beat in plan.items()}
