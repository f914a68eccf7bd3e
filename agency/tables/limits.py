"""How large an imported file may be. docs/importing.md states the same figures."""

import re
from itertools import accumulate
from typing import NamedTuple

from agency.errors import BadInput

MB = 1 << 20
MAX_FILE = 2048 * MB
MAX_UNPACKED = 4096 * MB
MAX_MEMBERS = 5000
MAX_LAYERS = 200
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2000
#: A county's outline as WKT.
MAX_CELL = 16 * MB
#: A GeoJSON collection is parsed whole, in about eight times its size. So is any one line.
MAX_PARSED = 128 * MB
#: A workbook's sheet is held whole too, with the empty cells between the filled ones.
MAX_WORKBOOK = 512 * MB
MAX_WORKBOOK_CELLS = 20_000_000
#: Of the brackets in a shape. A collection of multipolygons needs four.
MAX_NESTING = 16
MAX_PROJECTIONS = 16
#: Of a polygon's outline with itself.
MAX_CROSSINGS = 1000

#: What reading any file may take. A larger one gets more, as `allowance` works out.
BASE_MEMORY, BASE_SECONDS, BASE_YIELD = 1024 * MB, 20.0, 32 * MB
MAX_MEMORY = 4096 * MB
#: For a child that uses no processor time, as on a disk that has hung.
MAX_SILENCE = 900.0


class Allowance(NamedTuple):
    memory: int
    #: Of processor time, so that neither a busy machine nor a slow importer counts against a file.
    seconds: float
    #: Bytes of rows, which the importer may have to hold.
    output: int


def allowance(size: int) -> Allowance:
    return Allowance(
        min(BASE_MEMORY + 100 * size, MAX_MEMORY),
        BASE_SECONDS + 20 * size / MB,
        BASE_YIELD + 100 * size,
    )


def check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise BadInput(f"{what} is over the limit of {limit // MB:,} MB.")


def check_count(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise BadInput(f"The file has more than {limit:,} {what}, which is the limit.")


def too_deep(shape: str, brackets: str) -> bool:
    """GEOS recurses into each bracket, and has no guard against running off the stack."""
    if shape.count(brackets[0]) <= MAX_NESTING:
        return False
    steps = (1 if found[0] == brackets[0] else -1 for found in re.finditer(f"[{brackets}]", shape))
    return any(depth > MAX_NESTING for depth in accumulate(steps))
