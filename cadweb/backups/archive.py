"""The backup file: a zip of `manifest.json`, `database.sql` and `secret-key`."""

import json
import os
import shutil
import subprocess
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.db import connection
from django.utils import timezone
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from agency import journal
from agency.database.snapshots import one_instant
from agency.django_private import table_names
from agency.journal.record import stamp
from cadweb.database import failover
from cadweb.database.schema import shipped_migrations
from cadweb.errors import SetupError
from cadweb.folder import DataFolder
from cadweb.services import postgres

FORMAT = 1
MANIFEST, DATABASE, KEY = "manifest.json", "database.sql", "secret-key"
BLOCK = 1 << 20
#: pg_dump writes this for any server, and one before version 17 would refuse it.
TOO_NEW = b"SET transaction_timeout = 0;\n"


def write(path: Path) -> dict[str, Any]:
    """Takes one instant of the database, while dispatch goes on. The file appears only whole."""
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".backup-") as draft:
        with one_instant(), connection.cursor() as cursor:
            cursor.execute("SELECT pg_export_snapshot()")
            [snapshot], (seq, digest) = cursor.fetchone(), journal.head()
            cursor.execute("SELECT app, name FROM django_migrations ORDER BY id")
            manifest = {
                "format": FORMAT,
                "cadweb": version("cadweb"),
                "made_at": stamp(timezone.now()),
                "journal": {"seq": seq, "hash": digest},
                "migrations": cursor.fetchall(),
            }
            with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                archive.writestr(MANIFEST, json.dumps(manifest))
                archive.writestr(KEY, settings.SECRET_KEY)
                options = ("--no-owner", "--no-acl", "--no-comments", f"--snapshot={snapshot}")
                with (
                    archive.open(DATABASE, "w", force_zip64=True) as member,
                    _client("pg_dump", *options, stdout=subprocess.PIPE) as dump,
                ):
                    assert dump.stdout
                    shutil.copyfileobj(dump.stdout, member, BLOCK)
        draft.flush()
        os.fsync(draft.fileno())
        _put_in_place(Path(draft.name), path)
    return manifest


def _put_in_place(draft: Path, path: Path) -> None:
    draft.rename(path)
    draft.touch()  # for its context manager to remove
    folder = os.open(path.parent, os.O_RDONLY)
    with suppress(OSError):  # some network file systems cannot sync a folder
        os.fsync(folder)
    os.close(folder)


def manifest_of(path: Path) -> dict[str, Any]:
    with _opened(path) as archive:
        manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
        if manifest["format"] != FORMAT:
            raise SetupError(f"{path} was made by a later cadweb ({manifest['cadweb']}).")
        return manifest


def load(path: Path, folder: DataFolder) -> dict[str, Any]:
    """All or nothing, into a database that has no tables."""
    manifest = manifest_of(path)
    if {(app, name) for app, name in manifest["migrations"]} - shipped_migrations():
        raise SetupError(
            f"{path} was made by a later cadweb ({manifest['cadweb']}): upgrade first."
        )
    if table_names():
        raise SetupError(
            "This database is not empty, and a restore never overwrites."
            " Give CADWEB_DATA a new folder, or DATABASE_URL a new database."
        )
    options = ("--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse")
    with _opened(path) as archive, archive.open(DATABASE) as dump:
        key = archive.read(KEY).decode()
        with _client("psql", *options, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as psql:
            assert psql.stdin
            with suppress(BrokenPipeError):  # psql has stopped, and says why
                _feed(dump, psql.stdin)
    folder.set_secret_key(key)
    return manifest


def _feed(dump: IO[bytes], psql: IO[bytes]) -> None:
    """The commit goes last, so a file that fails its checksum at its end changes nothing."""
    with psql:
        psql.write(b"BEGIN;\n" + dump.read(BLOCK).replace(TOO_NEW, b"", 1))
        shutil.copyfileobj(dump, psql, BLOCK)
        psql.write(b"\nCOMMIT;\nANALYZE;\n")


@contextmanager
def _opened(path: Path) -> Iterator[ZipFile]:
    try:
        with ZipFile(path) as archive:
            yield archive
    except (BadZipFile, KeyError, TypeError, ValueError, EOFError, zlib.error) as error:
        raise SetupError(f"{path} is damaged, or is no cadweb backup ({error}).") from None


@contextmanager
def _client(name: str, *options: str, **pipes: Any) -> Iterator[subprocess.Popen[bytes]]:
    """One of PostgreSQL's programs, on our database. The password stays off its command line."""
    url = os.environ.get("DATABASE_URL") or postgres.url(DataFolder.from_environment())
    given: dict[str, Any] = conninfo_to_dict(url)
    secret = {"PGPASSWORD": given.pop("password")} if "password" in given else {}
    primary: dict[str, Any] = {"target_session_attrs": "read-write", "connect_timeout": 2}
    several = primary if "," in given.get("host", "") else {}
    given = {**failover.ONE_SERVER, **several, **given, "dbname": connection.settings_dict["NAME"]}
    target = make_conninfo("", **given)
    command = [str(postgres.program(name)), "--no-password", f"--dbname={target}", *options]
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, env=os.environ | secret, stderr=errors, **pipes) as client:
            try:
                yield client
            except BaseException:
                client.kill()
                raise
        if client.returncode:
            errors.seek(0)
            raise SetupError(f"{name} failed: {errors.read(600).decode(errors='replace').strip()}")
