"""Reads a scenario's tables, so that every complaint names its key."""

from collections.abc import Mapping
from difflib import get_close_matches
from itertools import pairwise
from typing import Any, NoReturn

from agency.errors import BadInput
from planning.maths.simulation.draws import Curve, Draw, Exponential, Spread

DAY = 24
MAX_STAFF = 2000
MAX_SECONDS = 7 * 86400
MAX_ENTRIES = 200
MAX_TEXT = 300


class Keys:
    def __init__(self, data: Mapping[str, Any], path: str = "") -> None:
        self.data, self.path = data, path
        self._asked: set[str] = set()
        self._tables: list[Keys] = []

    def __contains__(self, key: str) -> bool:
        self._asked.add(key)
        return key in self.data

    def fail(self, key: str, problem: str) -> NoReturn:
        raise BadInput(f"`{self.path}{key[:80]}` {problem}.")

    def value(self, key: str, default: Any = None) -> Any:
        if key not in self and default is None:
            near = get_close_matches(key, self.data.keys() - self._asked, 1, 0.8)
            self.fail(key, "is missing" + (f"; the file has `{near[0]}`" if near else ""))
        return self.data.get(key, default)

    def finish(self) -> None:
        """A misspelled key would otherwise leave its default in force, unseen."""
        for key in sorted(self.data.keys() - self._asked):
            self.fail(key, f"is not known; the keys there are {', '.join(sorted(self._asked))}")
        for table in self._tables:
            table.finish()

    def table(self, key: str, default: Mapping[str, Any] | None = None) -> "Keys":
        if not isinstance(data := self.value(key, default), dict) or len(data) > MAX_ENTRIES:
            self.fail(key, f"must be a table of at most {MAX_ENTRIES} keys")
        if any(not name.isprintable() or len(name) > 80 for name in data):
            self.fail(key, "must have keys of at most 80 printable characters")
        self._tables.append(table := Keys(data, f"{self.path}{key}."))
        return table

    def tables(self, key: str) -> dict[str, "Keys"]:
        outer = self.table(key)
        return {name: outer.table(name) for name in outer.data} or self.fail(key, "is empty")

    def text(self, key: str, default: str | None = None) -> str:
        text = self.value(key, default)
        if not isinstance(text, str) or not text.isprintable() or len(text) > MAX_TEXT:
            self.fail(key, f"must be one line in quotes, of at most {MAX_TEXT} characters")
        return text

    def choice(self, key: str, choices: tuple[str, ...], default: str | None = None) -> str:
        if (text := self.text(key, default)) not in choices:
            self.fail(key, f"must be one of {', '.join(choices)}")
        return text

    def number(
        self, key: str, most: float, default: float | None = None, least: float = 0
    ) -> float:
        return self._within(key, self.value(key, default), least, most)

    def whole(self, key: str, most: int, default: int | None = None, least: int = 1) -> int:
        return int(self._within(key, self.value(key, default), least, most, whole=True))

    def hourly(self, key: str, most: float, *, whole: bool = False) -> list[float]:
        given = self.value(key)
        if len(values := given if isinstance(given, list) else [given] * DAY) != DAY:
            self.fail(key, "must be one number, or a list of 24 that starts at midnight")
        return [self._within(key, value, 0, most, whole) for value in values]

    def staff(self, key: str) -> list[float]:
        return self.hourly(key, MAX_STAFF, whole=True)

    def curve(self, key: str, most_x: float, most_y: float) -> Curve:
        points = self.value(key)
        if not (isinstance(points, list) and 0 < len(points) <= MAX_ENTRIES) or any(
            not isinstance(point, list) or len(point) != 2 for point in points
        ):
            self.fail(key, f"must be 1 to {MAX_ENTRIES} pairs, such as [[0, 0], [60, 1]]")
        xs = [self._within(key, x, 0, most_x) for x, _ in points]
        if xs != sorted(xs):
            self.fail(key, "must have its pairs in rising order")
        return Curve(xs, [self._within(key, y, 0, most_y) for _, y in points])

    def seconds(self, key: str, default: float | None = None) -> Draw:
        if not isinstance(self.value(key, default), dict):
            return Spread([0, 1], [self.number(key, MAX_SECONDS, default)] * 2)
        own = self.table(key)
        match list(own.data):
            case ["exponential"] if isinstance(own.data["exponential"], list):
                return Exponential(own.curve("exponential", 1, MAX_SECONDS))
            case ["exponential"]:
                return Exponential(Curve([0], [own.number("exponential", MAX_SECONDS)]))
            case ["uniform"]:
                if not isinstance(ends := own.value("uniform"), list) or len(ends) != 2:
                    own.fail("uniform", "must be two times, such as [10, 20]")
                return Spread([0, 1], [own._within("uniform", end, 0, MAX_SECONDS) for end in ends])
            case ["cumulative"]:
                curve = own.curve("cumulative", MAX_SECONDS, 1)
                if curve.ys[0] or curve.ys[-1] != 1 or any(a > b for a, b in pairwise(curve.ys)):
                    own.fail("cumulative", "must have shares that rise from 0 to 1")
                return Spread(curve.ys, curve.xs)
        self.fail(key, "must be seconds, or a table with exponential, uniform or cumulative")

    def _within(
        self, key: str, value: Any, least: float, most: float, whole: bool = False
    ) -> float:
        if type(value) not in (int, float) or not least <= value <= most or (whole and value % 1):
            kind = "a whole number" if whole else "a number"
            self.fail(key, f"must be {kind} from {least:,g} to {most:,.10g}, not {value!r:.40}")
        return float(value)
