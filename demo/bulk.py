"""Writes generated rows with COPY, which is many times faster than saving each."""

from typing import Any

import orjson
from django.db import connection
from django.db.models import JSONField, Model

from addressing.imports.storing import analyze, copy_into
from agency.django_private import sequence_resets

#: By table, each row by column. A column that a row leaves out gets its default.
Rows = dict[type[Model], list[dict[str, Any]]]


def copy_rows(tables: Rows) -> None:
    for model, rows in tables.items():
        given = {name for row in rows[:1] for name in row}
        fields = [f for f in model._meta.concrete_fields if not f.primary_key or f.attname in given]
        defaults = {field.attname: field.get_default() for field in fields}
        encoded = [field.attname for field in fields if isinstance(field, JSONField)]
        whole = [defaults | row for row in rows]
        for row in whole:
            row.update({name: orjson.dumps(row[name]).decode() for name in encoded})
        copy_into(model._meta.db_table, list(defaults), (list(row.values()) for row in whole))
    with connection.cursor() as cursor:
        for sql in sequence_resets(list(tables)):
            cursor.execute(sql)
    analyze(*tables)
