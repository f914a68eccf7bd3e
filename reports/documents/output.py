"""Where a command's document goes: all of it, or nothing."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from agency.errors import BadInput


@contextmanager
def whole_file(path: Path | None, format: str) -> Iterator[IO[bytes]]:
    """With no path it is standard output. What cannot work is refused before the block runs."""
    if path is None and format in ("pdf", "xlsx") and sys.stdout.isatty():
        raise BadInput(f"A terminal cannot show {format.upper()}. Name a file with -o.")
    if path and path.is_dir():
        raise BadInput(f"{path} is a folder. Name a file.")
    if path is None or (path.exists() and not path.is_file()):
        with tempfile.TemporaryFile() as held:
            yield held
            held.seek(0)
            if path is None:
                shutil.copyfileobj(held, sys.stdout.buffer)
            else:
                with path.open("wb") as pipe:
                    shutil.copyfileobj(held, pipe)
        return
    target = path.resolve()
    partial = target.with_name(f".cadweb-{os.urandom(6).hex()}.part")
    try:
        out = partial.open("xb")
    except OSError as error:
        raise BadInput(f"{path} cannot be written: {error.strerror}.") from None
    try:
        with out:
            if target.exists():
                shutil.copymode(target, partial)
            yield out
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
