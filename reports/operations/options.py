"""Reading what was typed for a report's options."""

from agency.errors import BadInput
from reports.building.catalog import Option
from reports.building.scope import Scope


def text(scope: Scope, option: Option) -> str:
    return scope.options.get(option.name, "").strip() or option.default


def codes(scope: Scope, option: Option) -> list[str]:
    """The codes in an option. Commas separate them, because a code may contain a space."""
    return [code for part in text(scope, option).upper().split(",") if (code := part.strip())]


def number(scope: Scope, option: Option, most: float) -> float:
    typed = text(scope, option)
    try:
        if 0 < (value := float(typed)) <= most:
            return value
    except ValueError:
        pass
    raise BadInput(f"{option.name} must be a number above 0 and up to {most:g}, not {typed!r}.")
