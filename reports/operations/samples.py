"""Measurements by group, packed by PostgreSQL and summed or ranked by NumPy.

PostgreSQL sorts anew for each percentile of each grouping. This reads the table once for them all.
NumPy is imported on first use, to keep the web process small.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from reports.building.scope import Scope
from reports.operations.sql import fetch

if TYPE_CHECKING:
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[Any]"
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Group:
    labels: Mapping[str, Any]
    size: int
    #: NaN stands for what could not be measured.
    values: Mapping[str, Array]

    def __getitem__(self, name: str) -> Any:
        return self.labels[name]


class Sample:
    """Some groups, taken together."""

    def __init__(self, groups: Iterable[Group]) -> None:
        self.groups = list(groups)
        self._known: dict[str, Array] = {}

    def __len__(self) -> int:
        return sum(group.size for group in self.groups)

    def where(self, test: Callable[[Group], object]) -> "Sample":
        return Sample(filter(test, self.groups))

    def split(self, key: Callable[[Group], Key]) -> dict[Key, "Sample"]:
        parts: dict[Key, list[Group]] = defaultdict(list)
        for group in self.groups:
            parts[key(group)].append(group)
        return {name: Sample(groups) for name, groups in parts.items()}

    def values(self, name: str) -> Array:
        import numpy as np

        return np.concatenate([np.empty(0), *(group.values[name] for group in self.groups)])

    def known(self, name: str) -> Array:
        import numpy as np

        if name not in self._known:
            values = self.values(name)
            self._known[name] = values[~np.isnan(values)]
        return self._known[name]

    def percentiles(self, name: str, *shares: int) -> list[float | None]:
        """Interpolated linearly."""
        import numpy as np

        if not len(known := self.known(name)):
            return [None] * len(shares)
        return [round(float(value), 1) for value in np.percentile(known, shares)]

    def total(self, name: str) -> float | None:
        return float(known.sum()) if len(known := self.known(name)) else None


def measure(
    scope: Scope, source: str, by: Mapping[str, str], values: Mapping[str, str], **more: Any
) -> Sample:
    """`source` follows FROM. `by` and `values` give a name to each SQL expression."""
    import numpy as np

    labels = ", ".join(f'{sql} AS "{name}"' for name, sql in by.items())
    packed = " || ".join(f"float8send(coalesce(({sql})::float8, 'NaN'))" for sql in values.values())
    places = ", ".join(str(at + 1) for at in range(len(by)))
    sql = f"SELECT {labels}, string_agg({packed}, '') AS packed FROM {source} GROUP BY {places}"
    groups = []
    for row in fetch(scope, sql, **more):
        table = np.frombuffer(row.pop("packed"), ">f8").reshape(-1, len(values))
        groups.append(Group(row, len(table), dict(zip(values, table.T, strict=True))))
    return Sample(groups)
