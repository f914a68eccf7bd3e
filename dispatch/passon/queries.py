"""How the pass-on note reads."""

from agency.models import Settings
from dispatch.passon.models import PassOnLine


def pass_on_note() -> list[str]:
    """The newest line comes first."""
    return [in_full(line) for line in PassOnLine.objects.all()]


def in_full(line: PassOnLine) -> str:
    at = line.at.astimezone(Settings.current_zone())
    return f"{line}: {line.text} ({at:%m/%d %H:%M} BY {line.author or 'THE SYSTEM'})"
