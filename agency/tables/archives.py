"""Zip and gzip files, unpacked within limits into a folder that goes when its reader does."""

import gzip
import lzma
import shutil
import struct
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from agency.errors import BadInput
from agency.tables import limits

_END_OF_ZIP = b"PK\5\6"
_MAX_LISTING = 8 * limits.MB


class Scratch:
    """No name that a file supplies is ever used as a path in here."""

    def __init__(self) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="cadweb-table-"))
        self._numbers = count()
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)

    def path(self, ending: str = "") -> Path:
        return self._folder / f"{next(self._numbers)}{ending}"


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, ValueError):
        raise BadInput("The archive or workbook is damaged. Is the file cut short?") from None
    except NotImplementedError:
        raise BadInput("The archive is packed in an unusual way. Unpack it first.") from None


@contextmanager
def open_zip(path: Path) -> Iterator[zipfile.ZipFile]:
    """zipfile never gives more of a member than its declared size, so those guard the disk."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 70_000))
        _, found, end = file.read().rpartition(_END_OF_ZIP)
    if found and len(end) >= 12:  # before the listing is loaded, which may itself be huge
        members, listing = struct.unpack_from("<HI", end, 6)
        if members != 0xFFFF:
            limits.check_count("members", members, limits.MAX_MEMBERS)
        if members == 0xFFFF or listing != 0xFFFFFFFF:
            limits.check_size("The archive's list of members", listing, _MAX_LISTING)
    with _unpacking(), zipfile.ZipFile(path) as archive:
        limits.check_count("members", len(archive.infolist()), limits.MAX_MEMBERS)
        limits.check_size("Unpacked, the archive", unpacked_size(archive), limits.MAX_UNPACKED)
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise BadInput("The archive has a password. Unpack it first.")
        yield archive


def unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def unzip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, scratch: Scratch) -> Path:
    with archive.open(member) as packed, (path := scratch.path()).open("wb") as file:
        shutil.copyfileobj(packed, file, limits.MB)
    return path


def gunzip(source: Path, scratch: Scratch) -> Path:
    with _unpacking(), gzip.open(source) as packed, (path := scratch.path()).open("wb") as file:
        while chunk := packed.read(limits.MB):
            limits.check_size("Unpacked, the file", file.tell() + len(chunk), limits.MAX_FILE)
            file.write(chunk)
    return path
