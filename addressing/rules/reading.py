"""One way to understand a typed location."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Reading:
    """An address or block (`number`), an intersection (`cross`), or a bare name.

    `which` is what stood in parentheses. It chooses between like places, as in
    `OAK ST & LOOP RD (NORTH)`. A guessed apartment or town had nothing to mark it as one, so the
    reading stands only if the geofile has it. `zeros` counts those typed before the number.
    `loose` holds the directions that were taken for a state or for part of an apartment.
    """

    street: str
    number: int | None = None
    block: bool = False
    cross: str = ""
    apt: str = ""
    town: str = ""
    zip: str = ""
    which: str = ""
    guessed_apt: bool = False
    guessed_town: bool = False
    zeros: int = 0
    loose: tuple[str, ...] = ()
