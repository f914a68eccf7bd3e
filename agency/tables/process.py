"""Starts, questions and ends the child processes that read files.

A child that has read a small file to its end is kept for the next, which then waits for nothing.
"""

import atexit
import fcntl
import marshal
import os
import pickle
import re
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.child import LENGTH
from agency.tables.reading import Order, Suits
from agency.tables.sources import GEODATABASE_PARTS, beside

#: With -P, no module is taken from the folder that the command was started in.
_COMMAND = (sys.executable, "-P", "-c", "from agency.tables.child import main; main()")
_MOST_SPARES = 2
_SMALL_FILE = 4 * limits.MB
_OUT_OF_MEMORY = re.compile(r"memory allocation of|bad_alloc|MemoryError|(?i:out of memory)")
_ADVICE = "It may be damaged, or have a stray cell far from the rest. Save it again, or as CSV."


class Child:
    def __init__(self) -> None:
        path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]
        # Each of OpenBLAS's threads would set memory aside.
        own = {"PYTHONPATH": os.pathsep.join(filter(None, path)), "OPENBLAS_NUM_THREADS": "1"}
        self._parent = os.getpid()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            _COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | own | {"RUST_BACKTRACE": "0"},
            process_group=0,  # Ctrl-C is for the parent, which then ends the child
        )
        assert self._process.stdin and self._process.stdout
        self._requests, self._answers = self._process.stdin, self._process.stdout
        # A batch then crosses in one step. On a busy machine, each step waits for a processor.
        with suppress(OSError, AttributeError):
            fcntl.fcntl(self._answers, fcntl.F_SETPIPE_SZ, limits.MB)

    @property
    def is_ours(self) -> bool:
        """Whether this process started the reader. A forked copy of the parent did not."""
        return self._parent == os.getpid()

    def send(self, request: Any) -> None:
        with suppress(BrokenPipeError):  # the next `receive` finds that it has ended
            self._requests.write(pickle.dumps(request))
            self._requests.flush()

    def receive(self, most: int) -> bytes:
        """Raises EOFError, TimeoutError, or OverflowError if the answer is over so many bytes."""
        [length] = LENGTH.unpack(self._read(LENGTH.size))
        if length > most:
            raise OverflowError
        return self._read(length)

    def _read(self, length: int) -> bytes:
        data, waiting = bytearray(), select.poll()
        waiting.register(self._answers, select.POLLIN)
        while len(data) < length:
            if not waiting.poll(limits.MAX_SILENCE * 1000):
                raise TimeoutError
            wanted = min(length - len(data), limits.MB)
            if not (piece := os.read(self._answers.fileno(), wanted)):
                raise EOFError
            data += piece
        return bytes(data)

    def wakes(self) -> bool:
        self.send(("wake",))
        try:
            return bool(self.receive(100))
        except (EOFError, TimeoutError):
            return False

    def last_words(self) -> tuple[int, str]:
        """Of one that has ended by itself: its exit status, and the end of what it printed."""
        status = self._process.wait()
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - 2000))
        return status, self._errors.read().decode(errors="replace")

    def end(self) -> None:
        self._process.kill()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        for file in (self._requests, self._answers, self._errors):
            with suppress(BrokenPipeError):
                file.close()


_spares: list[Child] = []


@atexit.register
def _end_spares() -> None:
    for child in _spares:
        if child.is_ours:
            child.end()


def _child() -> Child:
    with suppress(IndexError):
        while True:
            if (child := _spares.pop()).is_ours:
                if child.wakes():
                    return child
                child.end()
    return Child()


class Reader:
    """A child's work on one file. Every way in which it can fail is a `BadInput`."""

    def __init__(self, path: Path) -> None:
        size = _size(path)
        self._allowed = limits.allowance(size)
        self._received = 0
        self._small = size <= _SMALL_FILE
        self._name = path
        #: The child may be at work, or in a state that the next file should not meet.
        self._unsettled = self._reading_ahead = False
        self._child: Child | None = _child()
        # Ours to remove, since a child that is killed tidies nothing.
        self._folder = tempfile.mkdtemp(prefix="cadweb-table-")

    def open(self, order: Order, suits: Suits) -> Any:
        figures = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
        kind, content = self._exchange(("open", order, self._folder, self._allowed, figures))
        while kind == "suits?":
            kind, content = self._exchange(suits(*content))
        return self._value(kind, content)

    def ask(self, *request: str) -> Any:
        return self._value(*self._exchange(request))

    def batches(self) -> Iterator[Any]:
        self._reading_ahead = True
        while self._reading_ahead:
            batch, self._reading_ahead, fault = self.ask("rows")
            yield batch
            if fault:
                raise BadInput(fault)

    def release(self) -> None:
        child, self._child = self._child, None
        if child is None or not child.is_ours:
            return
        settled = not (self._unsettled or self._reading_ahead)
        if settled and self._small and len(_spares) < _MOST_SPARES:
            child.send(("close",))
            _spares.append(child)
        else:
            child.end()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _exchange(self, request: Any) -> tuple[str, Any]:
        if (child := self._child) is None:
            raise BadInput("The file is no longer open.")
        self._unsettled = True
        child.send(request)
        try:
            answer = child.receive(self._allowed.output - self._received)
        except EOFError:
            self._ended(*child.last_words())
        except TimeoutError:
            self._fail(f"Reading the file made no progress for {limits.MAX_SILENCE:.0f} seconds.")
        except OverflowError:
            self._fail(
                f"The file's rows come to over {self._allowed.output // limits.MB:,} MB, which is "
                "the limit for a file of its size. If it is packed, unpack it first."
            )
        self._received += len(answer)
        kind, content = marshal.loads(answer)
        self._unsettled = kind not in ("value", "refused")
        return kind, content

    def _value(self, kind: str, content: Any) -> Any:
        if kind == "value":
            return content
        if kind == "refused":
            raise BadInput(content)
        if kind == "unreadable":
            self._fail(f"Cannot read {self._name}: {content}.")
        if kind == "memory" or _OUT_OF_MEMORY.search(content):
            self._out_of_memory()
        self._fail(f"The file could not be read ({content}). {_ADVICE}")

    def _ended(self, status: int, said: str) -> NoReturn:
        if status == -signal.SIGPROF:
            self._over(f"{self._allowed.seconds:,.0f} seconds")
        if _OUT_OF_MEMORY.search(said):
            self._out_of_memory()
        if status == -signal.SIGKILL:
            self._fail("The file's reader was killed. Has the machine run out of memory?")
        cause = signal.strsignal(-status) if status < 0 else said.strip().rpartition("\n")[2]
        self._fail(f"The file's reader crashed ({cause}). {_ADVICE}")

    def _out_of_memory(self) -> NoReturn:
        self._over(f"{self._allowed.memory // limits.MB:,} MB of memory")

    def _over(self, limit: str) -> NoReturn:
        self._fail(f"Reading the file takes over {limit}, the limit for its size. {_ADVICE}")

    def _fail(self, cause: str) -> NoReturn:
        self.release()
        raise BadInput(cause) from None


def _size(path: Path) -> int:
    """The size in bytes of a file and of the files that may be read along with it."""
    if path.suffix.lower() in GEODATABASE_PARTS:
        path = path.parent
    if path.is_dir():
        return sum(file.stat().st_size for file in path.iterdir() if file.is_file())
    return sum(file.stat().st_size for file in {path, *beside(path).values()})
