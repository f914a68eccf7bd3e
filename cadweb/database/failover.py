"""Noticing a server that has gone silent, and finding the one that took its place."""

from typing import Any, ClassVar, Self

import psycopg

#: A server that has gone silent is given up after 15 s, not the system's two hours.
ONE_SERVER = {
    "connect_timeout": 5,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 5,
    "tcp_user_timeout": 15000,
}
#: Where there is another to go to, sooner.
SEVERAL_SERVERS = {
    "target_session_attrs": "read-write",
    "connect_timeout": 2,
    "keepalives_idle": 1,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 4000,
}


class Returning(psycopg.Connection[Any]):
    """Tries the server that answered last first, so that a dead one delays one connection only."""

    last: ClassVar[tuple[str, str] | None] = None

    @classmethod
    def connect(cls, conninfo: str = "", **options: Any) -> Self:
        hosts, ports = (str(options.get(key, "")).split(",") for key in ("host", "port"))
        if len(ports) == 1:
            ports *= len(hosts)
        if len(hosts) == len(ports) > 1 and "hostaddr" not in options:
            servers = sorted(
                zip(hosts, ports, strict=True), key=lambda s: (s[0], s[1] or "5432") != cls.last
            )
            options["host"], options["port"] = map(",".join, zip(*servers, strict=True))
        connection = super().connect(conninfo, **options)
        cls.last = connection.info.host, str(connection.info.port)
        return connection
