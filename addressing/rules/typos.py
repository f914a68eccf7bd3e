"""Finds names from a misspelling, or from their first letters."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from jellyfish import metaphone
from rapidfuzz import process
from rapidfuzz.distance import OSA

from addressing.rules.words import DIRECTIONS_IN_FULL, IN_FULL

LEAST_LIKENESS = 0.6
_SAME_SOUND = 0.15
_MOST_EDITS = 3
_CANDIDATES = 20

T = TypeVar("T")


class Lookalikes:
    def __init__(self, spellings: list[str]) -> None:
        self._by_length: dict[int, list[str]] = defaultdict(list)
        self._by_sound: dict[str, list[str]] = defaultdict(list)
        for spelling in spellings:
            self._by_length[len(spelling)].append(spelling)
            if spelling.isalpha():
                self._by_sound[metaphone(spelling)].append(spelling)

    def of(self, typed: str) -> dict[str, float]:
        """Spellings with their likeness: 1 for the same, and a little more for the same sound."""
        lengths = range(len(typed) - _MOST_EDITS, len(typed) + _MOST_EDITS + 1)
        pool = [spelling for length in lengths for spelling in self._by_length.get(length, ())]
        edits = min(_MOST_EDITS, max(1, len(typed) * 2 // 5))
        spelled = process.extract(
            typed, pool, scorer=OSA.distance, score_cutoff=edits, limit=_CANDIDATES
        )
        found = {s: OSA.normalized_similarity(typed, s) for s, _, _ in spelled}
        for spelling in self._by_sound.get(metaphone(typed), ()) if typed.isalpha() else ():
            likeness = OSA.normalized_similarity(typed, spelling)
            found[spelling] = max(likeness, LEAST_LIKENESS - _SAME_SOUND) + _SAME_SOUND
        return {s: score for s, score in found.items() if score >= 0.5}


def one_slip_from(typed: str, spellings: list[str]) -> list[str]:
    """Those that differ by one letter left out, added, changed or swapped."""
    near = process.extract(typed, spellings, scorer=OSA.distance, score_cutoff=1, limit=None)
    return [spelling for spelling, _, _ in near]


def _in_full(words: Sequence[str]) -> str:
    spelled = [DIRECTIONS_IN_FULL.get(word) or IN_FULL.get(word, word) for word in words]
    return "".join(spelled)


class Starts(Generic[T]):
    """Names by how they start, then by how a later word of theirs starts."""

    def __init__(self, named: Iterable[tuple[list[str], T]]) -> None:
        self._values: list[T] = []
        first: set[tuple[str, int]] = set()
        later: set[tuple[str, int]] = set()
        for at, (words, value) in enumerate(named):
            self._values.append(value)
            first |= {("".join(words), at), (_in_full(words), at)}
            if words[0] == "ST":
                first.add((_in_full(["SAINT", *words[1:]]), at))
            for skip in range(1, len(words) - (words[-1] in IN_FULL)):
                later |= {("".join(words[skip:]), at), (_in_full(words[skip:]), at)}
        self._lists = (sorted(first), sorted(later))

    def find(self, words: Sequence[str], limit: int) -> list[T]:
        if not words:
            return []
        found: dict[int, None] = {}
        starts = dict.fromkeys(("".join(words), _in_full(words[:-1]) + words[-1]))
        for keys in self._lists:
            for start in starts:
                at = bisect_left(keys, (start, 0))
                while at < len(keys) and len(found) < limit and keys[at][0].startswith(start):
                    found[keys[at][1]] = None
                    at += 1
        return [self._values[at] for at in found]
