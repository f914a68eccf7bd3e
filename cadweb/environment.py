"""Turns environment variables into the values of settings."""

import getpass
import os
import re
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import psycopg
from psycopg.conninfo import conninfo_to_dict

from cadweb.database import failover
from cadweb.errors import SetupError
from cadweb.folder import DataFolder
from cadweb.services import postgres


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in ("1", "true", "yes", "on")


def hosts() -> list[str]:
    return os.environ.get("CADWEB_HOSTS", "").replace(",", " ").split()


def database(folder: DataFolder, *, pool_size: int) -> dict[str, Any]:
    try:
        given = conninfo_to_dict(os.environ.get("DATABASE_URL") or postgres.url(folder))
    except psycopg.ProgrammingError:
        # libpq's own message would repeat the password.
        raise SetupError(
            "DATABASE_URL is malformed. Its form is postgresql://USER:PASSWORD@HOST:PORT/NAME."
        ) from None
    several = "," in str(given.get("host"))
    patience = failover.SEVERAL_SERVERS if several else failover.ONE_SERVER
    options: dict[str, Any] = {**patience, **given}
    if "dbname" not in options and "service" not in options:
        user = options.get("user") or os.environ.get("PGUSER") or getpass.getuser()
        options["dbname"] = os.environ.get("PGDATABASE") or user
    if pool_size:
        # The backend asks again and again, so the pool itself neither waits nor backs off.
        options["pool"] = {
            "min_size": 2,
            "max_size": pool_size,
            "timeout": 0.25,
            "reconnect_timeout": 0,
            "connection_class": failover.Returning,
        }
    return {
        "ENGINE": "cadweb.database",
        "NAME": options.pop("dbname", ""),
        **{key.upper(): options.pop(key, "") for key in ("user", "password", "host", "port")},
        "OPTIONS": options,
    }


def standbys() -> list[str]:
    names = os.environ.get("CADWEB_STANDBYS", "").lower().replace(",", " ").split()
    if not all(re.fullmatch("[a-z0-9_-]{1,63}", name) for name in names):
        raise SetupError(
            "CADWEB_STANDBYS is malformed. Give each database server's application_name,"
            " of up to 63 letters, digits, _ and -, separated by commas."
        )
    return sorted(set(names))


def redis_url(folder: DataFolder) -> str:
    url = os.environ.get("REDIS_URL") or f"unix://{folder.redis_socket}"
    try:
        parts = urlsplit(url)
        if parts.scheme in ("redis", "rediss", "unix") and parts.port != 0:
            return url
    except ValueError:
        pass
    raise SetupError(
        "REDIS_URL is malformed. Its form is redis://HOST:PORT/N, rediss://... or unix:///PATH."
    )


def broker_url(url: str) -> str:
    """Celery spells a Unix socket, and the database on it, in its own way."""
    if not url.startswith("unix:"):
        return url
    address, mark, query = url.removeprefix("unix:").partition("?")
    return f"redis+socket:{address}{mark}{query.replace('db=', 'virtual_host=')}"


def switch_url() -> str:
    """Empty where the agency has no state switch. Records cross a network only under TLS."""
    url = os.environ.get("CADWEB_SWITCH_URL", "").strip()
    with suppress(ValueError):
        parts = urlsplit(url)
        local = parts.hostname in ("localhost", "127.0.0.1", "::1")
        safe = parts.scheme == "https" or (parts.scheme == "http" and local)
        plain = re.fullmatch("[!-~]*", url) and parts.username is None and parts.port != 0
        if not url or (safe and plain and parts.hostname):
            return url
    raise SetupError(
        "CADWEB_SWITCH_URL is malformed. Its form is https://HOST:PORT/PATH, with no user name."
        " Plain http is allowed for localhost only."
    )


def switch_token() -> str:
    token = os.environ.get("CADWEB_SWITCH_TOKEN", "").strip()
    if not re.fullmatch("[!-~]*", token):
        raise SetupError("CADWEB_SWITCH_TOKEN may hold only ASCII characters, and no space.")
    return token


def whole_number(name: str, default: int, *, least: int = 0, most: int = 9999) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most):
        raise SetupError(f"{name} must be a whole number from {least} to {most}.")
    return int(text)
