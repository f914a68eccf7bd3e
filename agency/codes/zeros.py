"""Beat 7 is beat 07: typists and spreadsheets drop the zeros from the front of a code."""

from collections.abc import Collection


def unpadded(code: str) -> str:
    """What every spelling of a beat, district, fire box or alarm site has in common."""
    return code.upper().lstrip("0") or code[:1]


def listed_as(code: str, listed: Collection[str]) -> str | None:
    """The code as the list spells it. Where the list has both 7 and 07, each is itself."""
    if code in listed:
        return code
    bare = unpadded(code)
    return next((other for other in listed if unpadded(other) == bare), None)
