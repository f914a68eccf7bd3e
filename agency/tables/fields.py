"""Matches the fields that an import wants to the columns that a file has."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from agency.errors import BadInput

#: The column under which a GIS file's own shapes appear.
GEOMETRY = "geometry"


@dataclass(frozen=True)
class Field:
    """`spellings` are other names for the whole column, separated by spaces.
    Those before a `|` are preferred to those after it.

    Failing those, the field is joined from `parts`, each a list of spellings too. The part
    marked with a leading `!` must be there; the others may be missing.

    `together` names columns that are joined, in place of the parts, where a file has them all.
    """

    name: str
    required: bool = False
    spellings: str = ""
    parts: tuple[str, ...] = ()
    together: str = ""

    @property
    def headings(self) -> set[str]:
        names = " ".join((self.name, self.spellings, self.together, *self.parts)).split()
        return {fold(name) for name in names} - {""}


def fold(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading).casefold()


def choose_columns(
    fields: Sequence[Field], columns: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, list[int]]:
    """The positions of each field's columns. `chosen` is what `--map` said."""
    mapping = {name: _named(name, text, columns) for name, text in chosen.items()}
    for field in fields:
        if field.name not in mapping:
            mapping[field.name] = _recognized(field, columns)
        if field.required and not mapping[field.name]:
            raise BadInput(
                f"No column for {field.name}: name it with --map {field.name}=COLUMN. "
                f"The columns are {_listed(columns)}. "
                f"Or give every row the same {field.name} with --set {field.name}=VALUE."
            )
    return {field.name: mapping[field.name] for field in fields if mapping[field.name]}


def fields_found(
    fields: Sequence[Field], columns: Sequence[str], chosen: Mapping[str, str]
) -> set[str]:
    """Those that the columns could supply, even if `--map` would have to say from which."""
    found = set()
    for field in fields:
        try:
            if field.name in chosen:
                if not _named(field.name, chosen[field.name], columns):
                    continue
            elif not _recognized(field, columns):
                continue
        except BadInput:
            if field.name in chosen:
                continue
        found.add(field.name)
    return found


def doubts(
    fields: Sequence[Field], columns: Sequence[str], mapping: Mapping[str, list[int]]
) -> list[str]:
    """A column called STREET beside one called ST_TYPE may hold only part of the name."""
    found = []
    for field in fields:
        core = [part for part in field.parts if part.startswith("!")]
        if len(own := mapping.get(field.name, [])) != 1 or not core or _matching(core[0], columns):
            continue
        joined = [at for p in field.parts for at in (own if p in core else _matching(p, columns))]
        if len(joined) > 1:
            found.append(
                f"{field.name} was read from {columns[own[0]]} alone. If that is only part of it, "
                f"use --map {field.name}={'+'.join(columns[at] for at in joined)}."
            )
    return found


def _matching(spellings: str, columns: Sequence[str]) -> list[int]:
    folded = [fold(column) for column in columns]
    for tier in spellings.split("|"):
        wanted = {fold(spelling) for spelling in tier.split()}
        if found := [at for at, column in enumerate(folded) if column in wanted]:
            return found
    return []


def check_names(fields: Sequence[Field], names: Sequence[str], option: str) -> None:
    known = [field.name for field in fields]
    for name in names:
        if name not in known:
            raise BadInput(
                f"{option}: there is no field {name}. The fields are {', '.join(known)}."
            )


def _listed(columns: Sequence[str]) -> str:
    return ", ".join(column[:40] for column in columns[:60] if column)


def _named(field: str, text: str, columns: Sequence[str]) -> list[int]:
    if not text:
        return []
    found = []
    for name in [text] if text in columns else [part.strip() for part in text.split("+")]:
        exact = [at for at, column in enumerate(columns) if column == name]
        alike = exact or [at for at, column in enumerate(columns) if fold(column) == fold(name)]
        if len(alike) != 1:
            count = "more than one" if alike else "no"
            raise BadInput(
                f"--map {field}: the file has {count} column {name}. "
                f"The columns are {_listed(columns)}."
            )
        found += alike
    return found


def _recognized(field: Field, columns: Sequence[str]) -> list[int]:
    def find(spellings: str) -> list[int]:
        found = _matching(spellings, columns)
        if len(found) > 1:
            names = " or ".join(columns[at] for at in found)
            raise BadInput(f"{field.name} could be {names}: choose with --map {field.name}=COLUMN.")
        return found

    if whole := find(field.name) or find(field.spellings):
        return whole
    if (joined := [find(name) for name in field.together.split()]) and all(joined):
        return [at for (at,) in joined]
    if all(find(part) for part in field.parts if part.startswith("!")):
        return [at for part in field.parts for at in find(part)]
    return []
