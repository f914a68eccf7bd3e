"""The kinds of job. An app registers its own in its `tasks` module, which every worker loads."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from agency.jobs.runs import Run


@dataclass(frozen=True)
class JobKind:
    """`work` returns the result, as JSON. It may be run again if its worker dies."""

    name: str
    work: Callable[[Run], dict[str, Any]]
    time_limit: timedelta = timedelta(minutes=10)
    most_attempts: int = 2
    kept: timedelta = timedelta(days=30)


KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> JobKind:
    KINDS[kind.name] = kind
    return kind
