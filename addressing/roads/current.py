"""The street network and the base map, which each process keeps until the geofile changes.

Another process builds them, so a county's build holds up no command and leaves no GIS library
in the web process. NumPy and SciPy are imported only when the first network arrives.
"""

import logging
import subprocess
import sys
import threading
import time
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, TYPE_CHECKING

from django.db import connection

from agency.database.lock import in_a_hurry
from agency.database.sql import execute
from agency.django_private import in_transaction, server_side_cursor
from agency.errors import CadError

if TYPE_CHECKING:
    from addressing.roads.network import Network

log = logging.getLogger(__name__)

BUILD_SECONDS = 600
RETRY_SECONDS = 30
_ROWS = """
    SELECT json_build_array('segment', s.id, t.label, s.lines, s.arterial, s.one_way, s.speed,
                            s.left ->> 'beat', s.right ->> 'beat', t.city)::text
    FROM addressing_segment s JOIN addressing_street t ON t.id = s.street_id WHERE s.lines <> '[]'
    UNION ALL
    SELECT json_build_array('zone', zones, rings, area)::text FROM addressing_zone
"""

_lock = threading.Lock()
_network: "Network | None" = None
_builder: threading.Thread | None = None
_retry_at = 0.0


class NotReady(CadError):
    status = 503

    def __init__(self) -> None:
        super().__init__("THE MAP IS BEING PREPARED: TRY AGAIN IN A MOMENT")


def revision() -> str:
    """Empty until a geofile is loaded."""
    return str(execute("SELECT (SELECT token FROM addressing_revision)")[0][0] or "")


def current_network(patience: float = 1) -> "Network | None":
    """Waits so many seconds for a build, and then gives the network before it, if there was one."""
    global _builder
    wanted = revision()
    if _network and _network.revision == wanted:
        return _network
    if in_a_hurry.get():
        patience = 0  # every other command would wait too
    elif in_transaction():
        # No other thread can see what this transaction has written.
        _build(wanted)
        return _network
    with _lock:
        if not (_builder and _builder.is_alive()) and time.monotonic() >= _retry_at:
            _builder = threading.Thread(target=_build_aside, args=[wanted], daemon=True)
            _builder.start()
        builder = _builder
    if builder:
        builder.join(patience)
    return _network


def _build_aside(wanted: str) -> None:
    global _retry_at
    try:
        _build(wanted)
    except Exception:
        log.exception("The street network could not be built")
        _retry_at = time.monotonic() + RETRY_SECONDS
    finally:
        connection.close()


def _build(wanted: str) -> None:
    global _network
    with TemporaryFile() as rows, TemporaryFile() as arrays:
        _write_rows(rows)
        program = [sys.executable, "-m", "addressing.roads.building"]
        root = Path(__file__).parents[2]
        subprocess.run(
            program, stdin=rows, stdout=arrays, cwd=root, check=True, timeout=BUILD_SECONDS
        )
        from addressing.roads.network import Network

        arrays.seek(0)
        _network = Network(wanted, arrays)


def _write_rows(file: IO[bytes]) -> None:
    with server_side_cursor() as cursor:
        cursor.execute(_ROWS)
        while batch := cursor.fetchmany(2000):
            file.write("".join(f"{row}\n" for (row,) in batch).encode())
    file.seek(0)
