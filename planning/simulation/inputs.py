"""The inputs that the simulation tools share."""

import re

from planning.inputs import Input

RUNS = Input(
    "runs",
    "Runs",
    "whole",
    20,
    least=2,
    most=200,
    help="Each run simulates the same hours with different random numbers. More runs narrow"
    " the likely range.",
    advanced=True,
    technical=True,
)


def listed(text: str | None, each: Input) -> list[float]:
    """Numbers with commas or spaces between them."""
    return list(dict.fromkeys(map(each.read, re.findall(r"[^\s,;]+", text or ""))))
