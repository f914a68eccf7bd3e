"""One city's street and place names, searched exactly, by likeness and by their first letters."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from addressing.rules.names import StreetName, agrees, parse_street, readings
from addressing.rules.typos import LEAST_LIKENESS, Lookalikes, Starts, one_slip_from
from addressing.rules.words import (
    DIRECTIONS_IN_FULL,
    IN_FULL,
    NUMBERS,
    ROAD_TYPES,
    TYPES,
    name_key,
    squash,
    words_of,
)


@dataclass(eq=False)
class KnownStreet:
    """`ids` holds several where the address file calls a centerline's street by another name."""

    key: str
    name: StreetName
    ids: tuple[int, ...]
    has_addresses: bool
    has_segments: bool
    zero_line: bool = False


@dataclass(frozen=True)
class KnownPlace:
    name: str
    number: int | None
    street: str
    cross: str
    apt: str
    lon: float | None
    lat: float | None
    zeros: int = 0

    @property
    def where(self) -> str:
        if self.number is not None:
            return f"{'0' if self.zeros == 1 else ''}{self.number} {self.street}"
        return f"{self.street} & {self.cross}" if self.cross else ""


@dataclass(frozen=True)
class Match:
    """A street that a typed name may mean.

    A shadowed one needs a part left out although the typed name is whole without it, as
    ELM ST N and ELM STREET CT do beside ELM ST, or needs a typo fixed. It can be offered but
    never chosen.
    """

    street: KnownStreet
    exact: bool = False
    shadowed: bool = False


class Directory:
    def __init__(
        self,
        streets: Iterable[KnownStreet] = (),
        aliases: Iterable[tuple[str, str]] = (),
        places: Iterable[KnownPlace] = (),
    ) -> None:
        self.streets = {street.ids[0]: street for street in streets}
        self._names: dict[str, list[tuple[StreetName, KnownStreet]]] = defaultdict(list)
        self._run_together: dict[str, list[KnownStreet]] = defaultdict(list)
        self._aliased: set[tuple[str, KnownStreet]] = set()
        for street in self.streets.values():
            self._add(street.name, street)
        for alias, street in [(a, s) for a, target in aliases for s in self.meant_by(target)]:
            name = parse_street(alias)
            self._aliased.add((name.key, street))
            self._add(replace(name, type=name.type or street.name.type), street)
        self._join_namesakes()
        self._places: dict[str, list[KnownPlace]] = defaultdict(list)
        for place in places:
            for key in {name_key(place.name), "".join(words_of(place.name))}:
                self._places[key].append(place)

    def _add(self, name: StreetName, street: KnownStreet) -> None:
        for form in (name, *name.other_forms()):
            for base in {form.base, "".join(form.words)}:
                self._names[base].append((form, street))
        for whole in {name.label, name.without_type}:
            self._run_together[whole.replace(" ", "").replace("-", "")].append(street)

    def _join_namesakes(self) -> None:
        """Gives a centerline the addresses filed under its alias, or its name with no type."""
        for stray in [street for street in self.streets.values() if not street.has_segments]:
            name = stray.name
            lines = {
                street
                for form, street in self._names[name.base]
                if street.has_segments
                and (
                    (name.key, street) in self._aliased
                    or (not street.has_addresses and replace(form, type="").key == name.key)
                )
            }
            if len(lines) == 1:
                line = self.streets[stray.ids[0]] = lines.pop()
                line.ids += stray.ids
                line.has_addresses = True
                line.zero_line |= stray.zero_line

    def _current(self, street: KnownStreet) -> KnownStreet:
        return self.streets[street.ids[0]]

    def match(self, text: str) -> list[Match]:
        found = {
            self._current(street)
            for typed in readings(text)
            for base in _bases(typed)
            for name, street in self._names.get(base, ())
            if agrees(typed, name)
        }
        words = words_of(text)
        if not found and len(words) == 1:
            found = {self._current(street) for street in self._run_together.get(words[0], ())}
        whole = parse_street(text)
        rivals = self._mistakable(whole, found)
        named = any(street.name.key == whole.key for street in found)
        return [
            Match(street, exact=not rivals)
            if street.name.key == whole.key
            else Match(
                street,
                shadowed=named
                and (whole.key, street) not in self._aliased
                and (whole.type in ROAD_TYPES or street.name.undirected == whole.undirected),
            )
            for street in sorted(found, key=lambda street: street.name.label)
        ] + [Match(s, shadowed=True) for s in sorted(rivals, key=lambda s: s.name.label)]

    def _mistakable(self, typed: StreetName, found: set[KnownStreet]) -> set[KnownStreet]:
        """FRST is short for FOREST, but may as well be a slip for FIRST or FROST."""
        if not found or len(typed.words) != 1:
            return set()
        [word] = typed.words
        if IN_FULL.get(word, word) == word or any(s.name.words == typed.words for s in found):
            return set()
        return {
            self._current(street)
            for spelling in one_slip_from(word, [*self._names, *NUMBERS])
            for name, street in self._names.get(squash([spelling]), ())
            if agrees(typed, name)
        } - found

    def meant_by(self, text: str) -> list[KnownStreet]:
        matches = [match for match in self.match(text) if not match.shadowed]
        return [m.street for m in matches if m.exact] or [m.street for m in matches]

    def halves(self, street: KnownStreet) -> list[KnownStreet]:
        """The street and its namesakes with another direction."""
        namesakes = {self._current(other) for _, other in self._names[street.name.base]}
        return [other for other in namesakes if other.name.undirected == street.name.undirected]

    def lacks_numbered(self, text: str) -> bool:
        numbered = [typed for typed in readings(text) if typed.base.isdigit()]
        return bool(numbered) and not any(
            name.variant == typed.variant
            for typed in numbered
            for name, _ in self._names.get(typed.base, ())
        )

    def like(self, text: str, limit: int) -> list[KnownStreet]:
        """Streets that are spelled or sound like the text, best first."""
        scores: dict[KnownStreet, float] = {}
        for typed in readings(text):
            for base, likeness in self._like_bases(typed).items():
                for name, street in self._names[base]:
                    score = likeness + _agreement(typed, name)
                    street = self._current(street)
                    scores[street] = max(score, scores.get(street, 0))
        return sorted(scores, key=lambda street: (-scores[street], street.name.label))[:limit]

    def _like_bases(self, typed: StreetName) -> dict[str, float]:
        found: dict[str, float] = {}
        for base in _bases(typed):
            for spelling, score in self._lookalikes.of(DIRECTIONS_IN_FULL.get(base, base)).items():
                on_file = spelling if spelling in self._names else self._numbered[spelling]
                found[on_file] = max(score, found.get(on_file, 0))
        if len(typed.base) > 3:  # MASS for MASSACHUSETTS, ALLEN for BISHOP ALLEN
            for name, _ in self._street_starts.find(typed.words, 10):
                found.setdefault(name.base, LEAST_LIKENESS)
        return found

    @cached_property
    def _numbered(self) -> dict[str, str]:
        """Numbered streets in words, so that TWELTH is like 12TH."""
        return {word: str(n) for word, n in NUMBERS.items() if str(n) in self._names}

    @cached_property
    def _lookalikes(self) -> Lookalikes:
        return Lookalikes([*self._names, *self._numbered])

    @cached_property
    def _street_starts(self) -> Starts[tuple[StreetName, KnownStreet]]:
        pairs = dict.fromkeys(pair for pairs in self._names.values() for pair in pairs)
        spelled = [(name.label.replace("-", " ").split(), (name, s)) for name, s in pairs]
        in_words = [
            ([word, name.type], (name, street))
            for word, base in self._numbered.items()
            for name, street in self._names[base]
        ]
        return Starts(spelled + in_words)

    def streets_starting(self, text: str, limit: int) -> list[KnownStreet]:
        started = [self._current(s) for _, s in self._street_starts.find(words_of(text), limit)]
        return list(dict.fromkeys(self.meant_by(text) + started))[:limit]

    def places_named(self, text: str) -> list[KnownPlace]:
        return self._places.get(name_key(text)) or self._places.get("".join(words_of(text)), [])

    @cached_property
    def _place_lookalikes(self) -> Lookalikes:
        return Lookalikes(list(self._places))

    @cached_property
    def _place_starts(self) -> Starts[KnownPlace]:
        places = dict.fromkeys(place for named in self._places.values() for place in named)
        return Starts([(words_of(place.name), place) for place in places])

    def places_starting(self, text: str, limit: int) -> list[KnownPlace]:
        return self._place_starts.find(words_of(text), limit)

    def places_like(self, text: str, limit: int) -> list[KnownPlace]:
        scores = self._place_lookalikes.of(name_key(text))
        alike = [p for key in sorted(scores, key=lambda k: -scores[k]) for p in self._places[key]]
        return list(dict.fromkeys(self.places_starting(text, limit) + alike))[:limit]


def _bases(typed: StreetName) -> set[str]:
    """Words also count as run together just as typed, but FORE ST is not FOREST."""
    if "." in typed.base or typed.words[-1] in TYPES:
        return {typed.base}
    return {typed.base, "".join(typed.words)}


def _agreement(typed: StreetName, name: StreetName) -> float:
    """Breaks ties between like names in favor of the type and direction that were typed."""
    directions = {typed.pre, typed.post} == {name.pre, name.post}
    return (
        0.06 * (typed.type == name.type) + 0.03 * directions + 0.1 * (typed.variant == name.variant)
    )
