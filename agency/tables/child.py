"""The process that reads files, one at a time and within an allowance. `process` starts it.

Requests come pickled on standard input. Each answer goes to standard output as its length, and then
a marshaled pair of its kind and its content.
"""

import gc
import marshal
import os
import pickle
import resource
import signal
import struct
import sys
import tempfile
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.reading import Order, Reading

LENGTH = struct.Struct("<Q")
#: With no file to read for this long, it ends.
IDLE_SECONDS = 30
_BATCH_ROWS, _BATCH_CHARACTERS = 5000, 4 * limits.MB


class Server:
    def __init__(self) -> None:
        self._answers = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # what a library prints must not pass for an answer
        self._reading: Reading | None = None
        self._rows: Iterator[Any] = iter(())
        self._next_batch = b""
        self._more = False

    def serve(self) -> None:
        while True:
            match pickle.load(sys.stdin.buffer):
                case ("wake",):
                    signal.alarm(0)
                    self._send(_attempt(bool))
                case ("open", *arguments):
                    self._send(_attempt(self._open, *arguments))
                case ("date order", field, example) if self._reading:
                    self._send(_attempt(self._reading.orders.of, field, example))
                case ("rows",):
                    self._send(self._next_batch or _attempt(self._batch))
                    # Read on while the importer works on those.
                    self._next_batch = _attempt(self._batch) if self._more else b""
                case ("close",):
                    self._reading, self._rows = None, iter(())
                    signal.alarm(IDLE_SECONDS)

    def _send(self, answer: bytes) -> None:
        self._answers.write(LENGTH.pack(len(answer)) + answer)
        self._answers.flush()

    def _open(
        self, order: Order, folder: str, allowed: limits.Allowance, figures: dict[str, float]
    ) -> dict[str, Any]:
        tempfile.tempdir = folder
        vars(limits).update(figures)
        _, most = resource.getrlimit(resource.RLIMIT_DATA)
        memory = allowed.memory if most == resource.RLIM_INFINITY else min(allowed.memory, most)
        resource.setrlimit(resource.RLIMIT_DATA, (memory, most))
        # The signal has no handler, so it ends the process even in the middle of a library's loop.
        signal.setitimer(signal.ITIMER_PROF, allowed.seconds)
        reading = self._reading = Reading(order, self._suits)
        self._rows = iter(reading)
        sheet = {
            name: getattr(reading.sheet, name) for name in ("columns", "warnings", "projection")
        }
        return sheet | {"layer": reading.layer, "mapping": reading.mapping}

    def _suits(self, fields: Collection[str], shape: str) -> bool:
        self._send(marshal.dumps(("suits?", (set(fields), shape))))
        return bool(pickle.load(sys.stdin.buffer))

    def _batch(self) -> tuple[Any, bool, str]:
        """Some rows, whether more follow, and the fault that ended them if one did."""
        rows: list[Any] = []
        places, shapes, size, fault = [], [], 0, ""
        self._more = False
        try:
            for number, cells in self._rows:
                try:
                    size += len("".join(cells.values())) if isinstance(cells, dict) else 0
                except TypeError:  # quicker than to ask each cell whether it is a shape
                    for field in [f for f, value in cells.items() if not isinstance(value, str)]:
                        places.append((len(rows), field))
                        shapes.append(cells.pop(field))
                rows.append((number, cells))
                if len(rows) == _BATCH_ROWS or size > _BATCH_CHARACTERS:
                    self._more = True
                    break
        except BadInput as error:
            fault = str(error)
        if shapes:
            import shapely

            shapes = shapely.to_wkb(shapes).tolist()
        return (rows, places, shapes), self._more, fault


def _attempt(work: Callable[..., Any], *arguments: Any) -> bytes:
    answer: tuple[str, Any]
    try:
        return marshal.dumps(("value", work(*arguments)))
    except BadInput as error:
        answer = "refused", str(error)
    except OSError as error:
        answer = "unreadable", error.strerror or str(error)
    except MemoryError:
        answer = "memory", None
    except BaseException as error:  # a panic in Rust is no Exception
        answer = "fault", f"{type(error).__name__}: {error!s:.200}"
    return marshal.dumps(answer)


def main() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    gc.set_threshold(50_000)  # more than a batch makes, since rows hold no cycles
    # If the machine runs out of memory first, Linux should end this process and not the database.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    with suppress(EOFError, BrokenPipeError):
        Server().serve()
