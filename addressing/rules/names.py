"""Street names: taken apart as a geofile gives them, and in every way a typist may mean them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from addressing.rules.synonyms import leading_type_names, route_names
from addressing.rules.words import (
    DIRECTIONS,
    DIRECTIONS_IN_FULL,
    ROAD_TYPES,
    TYPES,
    direction_of,
    number_of,
    ordinal,
    squash,
    words_of,
)

_VARIANTS = {"FR": "FR", "FRTG": "FR", "FRONTAGE": "FR", "CO": "CO", "COUNTY": "CO"}
_JOINED_COUNTY = re.compile(r"(.+?)(CO)")
# After a direction in full these make a name: NORTH POINT is not the north half of POINT.
_COMPOUNDS = frozenset(("POINT", "END", "SHORE", "GATE", "SIDE", "STAR", "WIND", "FORK", "HAVEN"))


@dataclass(frozen=True, repr=False)
class StreetName:
    """`variant` is FR for a frontage road and CO for a numbered street's county namesake."""

    words: tuple[str, ...]
    pre: str = ""
    type: str = ""
    post: str = ""
    variant: str = ""
    direction_in_name: bool = False

    def __repr__(self) -> str:
        return f"<{self.label}>"

    @cached_property
    def base(self) -> str:
        return squash(self.words)

    @cached_property
    def key(self) -> str:
        """The same for every spelling of one street."""
        return "|".join((self.pre, self.base, self.type, self.post, self.variant))

    @cached_property
    def undirected(self) -> str:
        """The same for the north and south halves of one street."""
        return "|".join((self.base, self.type, self.variant))

    @cached_property
    def label(self) -> str:
        pre, post = self._directions
        if self.variant and self.type and self.words[-1] in DIRECTIONS:  # WEST-FR ST is W FR ST
            middle = f"{' '.join(self.words)} {self.type}-{self.variant}"
            return " ".join(filter(None, (pre, middle, post)))
        return " ".join(filter(None, (pre, self.core, self.type, post)))

    @property
    def without_type(self) -> str:
        pre, post = self._directions
        return " ".join(filter(None, (pre, self.core, post)))

    @property
    def core(self) -> str:
        name = re.sub(r" 1 2\b", " 1/2", " ".join(self.words))
        return name + (f"-{self.variant}" if self.variant else "")

    @property
    def _directions(self) -> tuple[str, str]:
        if self.direction_in_name:
            return DIRECTIONS_IN_FULL.get(self.pre, ""), DIRECTIONS_IN_FULL.get(self.post, "")
        return self.pre, self.post

    def other_forms(self) -> Iterator["StreetName"]:
        """Other ways to divide or shorten the name: NORTHPOINT BLVD, US 17, HWY 17."""
        if self.pre:
            yield replace(self, pre="", words=(DIRECTIONS_IN_FULL[self.pre], *self.words))
        if self.post and not self.type:
            yield replace(self, post="", words=(*self.words, DIRECTIONS_IN_FULL[self.post]))
        if len(self.words) > 1:
            yield from (replace(self, words=words) for words in route_names(self.base))
        if self.words and not self.type:
            yield from (replace(self, words=words) for words in leading_type_names(self.words))


def _take_variant(words: list[str]) -> tuple[list[str], str]:
    for at, word in enumerate(words):
        joined = _JOINED_COUNTY.fullmatch(word)
        if joined and number_of(joined[1]) is not None:
            return _take_variant([*words[:at], joined[1], "CO", *words[at + 1 :]])
        before, after = words[:at], words[at + 1 :]
        named = [w for w in before if w not in DIRECTIONS]
        if word not in _VARIANTS or not named:
            continue
        types = [w for w in after if w not in DIRECTIONS]
        if types[1:] or not all(w in TYPES for w in types):
            continue
        numbered = squash(named[:-1] if named[-1] in TYPES else named).isdigit()
        if _VARIANTS[word] == "CO" and not numbered:
            continue
        if len(named) > 1 and named[-1] in ROAD_TYPES:
            after = [w for w in after if w in DIRECTIONS]
        return before + after, _VARIANTS[word]
    return words, ""


@lru_cache(maxsize=1 << 16)
def parse_street(text: str) -> StreetName:
    """The one reading of a name that is known to be whole, as a geofile's names are."""
    words, variant = _take_variant(words_of(text))
    pre = kind = post = ""
    in_name = False
    lettered = len(words) == 2 and words[0] in ROAD_TYPES  # AVENUE N
    if len(words) > 1 and words[-1] in DIRECTIONS and not lettered:
        in_name = len(words[-1]) > 2 and not (len(words) > 2 and words[-2] in TYPES)
        post = DIRECTIONS[words.pop()]
    directed = len(words) == 2 and words[0] in DIRECTIONS and words[1] not in ROAD_TYPES  # W PARK
    if len(words) > 1 and words[-1] in TYPES and not directed:
        kind = TYPES[words.pop()]
    if len(words) > 1 and words[0] in DIRECTIONS and (words[2:] or words[1] not in ROAD_TYPES):
        in_name = len(words[0]) > 2 and words[1] in _COMPOUNDS and not post
        pre = DIRECTIONS[words.pop(0)]
    if len(words) > 1 and words[0] == "SAINT":
        words[0] = "ST"
    number = number_of(words[0]) if len(words) == 1 and words[0][0].isdigit() else None
    on_grid = post and not kind and words[0].isdigit()  # Utah's W 400 S
    if number is not None and kind not in ("HWY", "RTE") and not on_grid:
        words = [ordinal(number)]
    return StreetName(tuple(words), pre, kind, post, variant, in_name)


def _split_direction(words: list[str], *, leading: bool) -> Iterator[tuple[str, list[str]]]:
    yield "", words
    for size in (1, 2):
        if len(words) > size:
            taken, rest = (
                (words[:size], words[size:]) if leading else (words[-size:], words[:-size])
            )
            if letters := direction_of(taken):
                yield letters, rest


def readings(text: str) -> Iterator[StreetName]:
    """Every way to divide a typed name, of which any part may have been left out."""
    words, variant = _take_variant(words_of(text))
    if not words:
        return
    for post, before_post in _split_direction(words, leading=False):
        splits = [("", before_post)]
        if len(before_post) > 1 and before_post[-1] in TYPES:
            splits.append((TYPES[before_post[-1]], before_post[:-1]))
        for kind, before_type in splits:
            for pre, base in _split_direction(before_type, leading=True):
                yield StreetName(tuple(base), pre, kind, post, variant)


def agrees(typed: StreetName, name: StreetName) -> bool:
    """Whether each part that was typed beside the base is the street's own."""
    directions = ((typed.pre, name.pre), (typed.post, name.post))
    any_type = bool(name.variant) and not name.type  # ADAMS-FR is also ADAMS FRONTAGE RD
    return (
        typed.variant == name.variant
        and (typed.type in ("", name.type) or any_type)
        and all(given == own or not (given or name.direction_in_name) for given, own in directions)
    )
