"""Towns and ZIP codes: when two differ, and when typed words may be taken for a town unchecked."""

import re
from functools import lru_cache
from typing import Protocol

from addressing.rules.words import (
    DIRECTIONS,
    QUADRANTS,
    ROAD_TYPES,
    TYPES,
    is_street_ending,
    name_key,
    words_of,
)

_MOST_WORDS = 4
# These say that the caller means somewhere beside the place, or another place.
_RELATION = re.compile(
    "AND|AT|NEAR|NR|BY|OFF|ON|TO|FROM|OR|NOT|NEXT|PAST|BEHIND|ACROSS|OPPOSITE|BETWEEN|BEFORE"
    "|AFTER|TOWARDS?|BLOCKS?|MILES?|FR|FRTG|FRONTAGE"
)


class Located(Protocol):
    @property
    def town(self) -> str: ...
    @property
    def zip(self) -> str: ...


@lru_cache(maxsize=4096)
def town_key(town: str) -> str:
    return name_key(town)


def other_town(a: Located, b: Located) -> bool:
    return bool(a.town and b.town) and town_key(a.town) != town_key(b.town)


def same_locality(a: Located, b: Located) -> bool:
    """Whether neither town nor ZIP code says that they differ."""
    return not other_town(a, b) and (a.zip == b.zip or not (a.zip and b.zip))


def may_be_town(text: str) -> bool:
    """Whether nothing in the words suggests a street, a direction or a second place."""
    words = words_of(text)
    return (
        0 < len(words) <= _MOST_WORDS
        and all(word.isalpha() for word in words)
        and not any(word in QUADRANTS or _RELATION.fullmatch(word) for word in words)
        and not is_street_ending(text)
        and words[-1] not in ROAD_TYPES
        and not (words[-1] in DIRECTIONS and words[-2] in ROAD_TYPES)
        and not (words[0] in DIRECTIONS and "OF" in words)
        and not any(word in ROAD_TYPES and word != "ST" for word in words)  # PORT ST JOE
        and (len(words) > 1 or words[0] not in TYPES)
    )
