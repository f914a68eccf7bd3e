"""The house numbers on one side of a segment."""

from typing import NamedTuple


class Range(NamedTuple):
    """From the start of the line to its end, so `first` may be the higher."""

    first: int
    last: int

    @property
    def low(self) -> int:
        return min(self)

    @property
    def high(self) -> int:
        return max(self)

    @property
    def mixed(self) -> bool:
        return self.first % 2 != self.last % 2

    def has_parity_of(self, number: int) -> bool:
        return self.mixed or number % 2 == self.first % 2

    def holds(self, number: int) -> bool:
        return self.has_parity_of(number) and self.low <= number <= self.high

    def overlaps(self, other: "Range") -> bool:
        return self.low <= other.high and other.low <= self.high

    def gap_to(self, number: int) -> int:
        return max(self.low - number, number - self.high, 0)

    def fraction(self, number: int) -> float:
        """How far along the side the middle of that number's lot is."""
        number = min(max(number, self.low), self.high)
        return (abs(number - self.first) + 1) / (self.high - self.low + 2)
