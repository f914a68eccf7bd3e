"""Compares what was acknowledged with the rows. It trusts neither receipts nor the journal."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import psycopg
from psycopg.sql import SQL, Identifier

#: One line for each command of the load that has acted.
TRACES = """
SELECT number || ' ' || coalesce(text, 'has no remark')
FROM complaints_event LEFT JOIN complaints_remark ON event_id = number
UNION ALL
SELECT concat_ws(' ', event_id, unit_name, step) FROM dispatch_assignment, LATERAL (VALUES
    ('dispatched', dispatched_at), ('arrived', arrived_at), ('cleared', ended_at)) AS s (step, at)
WHERE at IS NOT NULL
"""
# A restore adds its own journal entry and alert.
DIGEST = """SELECT count(*), md5(string_agg(md5(t::text), '' ORDER BY md5(t::text))) FROM {} t
    WHERE t::text NOT LIKE '%RESTORED FROM%'"""


class Balance(NamedTuple):
    lost: list[str]
    #: A second trace of one command, or a trace that no acknowledged command explains.
    doubled: list[str]


def balance(url: str, acknowledged: Iterable[str]) -> Balance:
    with psycopg.connect(url) as database:
        found = Counter(trace for [trace] in database.execute(TRACES))
    expected = Counter(acknowledged)
    return Balance([*(expected - found).elements()], [*(found - expected).elements()])


def table_digests(url: str) -> dict[str, object]:
    with psycopg.connect(url) as database:
        tables = database.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        return {
            name: database.execute(SQL(DIGEST).format(Identifier(name))).fetchone()
            for [name] in tables.fetchall()
        }
