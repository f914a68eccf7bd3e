"""Shares out a worker's threads, so that no kind of task can keep another from running.

A second worker would do the same at the cost of a second process's memory.
"""

from collections.abc import Callable
from functools import wraps
from threading import BoundedSemaphore
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
#: By the task's name. A worker needs more threads than these come to.
SEATS: dict[str, int] = {}


def at_most(
    count: int,
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result | None]]:
    """With so many running in this process, another returns at once, so it must recur."""

    def limit(task: Callable[Arguments, Result]) -> Callable[Arguments, Result | None]:
        free = BoundedSemaphore(count)

        @wraps(task)
        def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result | None:
            if not free.acquire(blocking=False):
                return None
            try:
                return task(*args, **kwargs)
            finally:
                free.release()

        SEATS[task.__name__.lstrip("_")] = count
        return run

    return limit
