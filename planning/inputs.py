"""What a tool asks for. One declaration makes its flag, its box on the page and its check."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from agency.errors import BadInput

MAX_TEXT = 500
MAX_FILE = 2 << 20


@dataclass(frozen=True)
class Input:
    #: `calls_per_hour` is `--calls-per-hour`.
    name: str
    label: str
    #: A tool is given the text of a `file`. On the command line, one named `file` has no flag.
    #: A `share` is typed as 0.9 or 90%, lies strictly between 0 and 1, and is given as 0.9.
    kind: Literal["number", "whole", "share", "text", "choice", "date", "file"] = "number"
    #: Used when neither the user nor the agency's history gives a value.
    default: Any = None
    #: The tool is given None if there is no value.
    optional: bool = False
    least: float = 0
    most: float = 1e6
    choices: tuple[tuple[str, str], ...] = ()
    help: str = ""
    #: Folded away on the page.
    advanced: bool = False
    #: Steers the calculation and says nothing of the city, so its default is no assumption.
    technical: bool = False

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    def read(self, text: str) -> Any:
        if len(text) > (limit := MAX_FILE if self.kind == "file" else MAX_TEXT):
            raise BadInput(f"{self.label} is longer than {limit:,} characters.")
        if "\0" in text:
            raise BadInput(f"{self.label} holds a NUL character.")
        if self.kind in ("text", "file"):
            return text
        if self.kind == "choice":
            if text not in (values := dict(self.choices)):
                raise BadInput(f"{self.label} is one of {', '.join(values)}, not {text[:40]!r}.")
            return text
        if self.kind == "share":
            return self._share(text)
        return self._day(text) if self.kind == "date" else self._number(text)

    def shown(self, value: Any) -> str:
        if self.kind == "file":
            return "Given as a file"
        if self.kind == "number":
            return f"{value:,.6g}"
        if self.kind == "share":
            return percent(value)
        return dict(self.choices).get(value, str(value))

    def _day(self, text: str) -> date:
        try:
            if 1950 <= (day := date.fromisoformat(text)).year <= 2200:
                return day
        except ValueError:
            pass
        raise BadInput(f"{self.label}: {text[:40]!r} is not a date such as 2026-01-31.")

    def _share(self, text: str) -> float:
        try:
            value = round(float(text.removesuffix("%")) / (100 if text.endswith("%") else 1), 9)
        except ValueError:
            value = math.nan
        if not 0 < value < 1:
            raise BadInput(
                f"{self.label}: {text[:40]!r} is not a share above 0% and below 100%."
                " Write it as 90% or as 0.9."
            )
        return value

    def _number(self, text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value) or (self.kind == "whole" and not value.is_integer()):
            wanted = "a whole number" if self.kind == "whole" else "a number"
            raise BadInput(f"{self.label}: {text[:40]!r} is not {wanted}.")
        if value < 0 <= self.least:
            raise BadInput(f"{self.label} cannot be negative.")
        if not self.least <= value <= self.most:
            raise BadInput(f"{self.label} must be from {self.least:,g} to {self.most:,.10g}.")
        return int(value) if self.kind == "whole" else value


SEED = Input(
    "seed",
    "Seed",
    "whole",
    1,
    most=1e9,
    help="The same seed and inputs always give the same result.",
    advanced=True,
    technical=True,
)


def percent(share: float) -> str:
    return f"{100 * share:.9g}%"


def decoded(data: bytes, name: str) -> str:
    """A file's text, as any editor may have saved it."""
    if len(data) > MAX_FILE:
        raise BadInput(f"{name} is larger than {MAX_FILE >> 20} MB.")
    if not data.strip():
        raise BadInput(f"{name} is empty.")
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
