"""The rows of a table of any length."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from reports.documents.parts import Row


@dataclass(frozen=True)
class Listing:
    """Reads its rows anew each time that it is iterated."""

    read: Callable[[], Iterator[Row]]

    def __iter__(self) -> Iterator[Row]:
        return self.read()
