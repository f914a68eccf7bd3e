from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from agency.django_private import in_transaction


@contextmanager
def one_instant() -> Iterator[None]:
    """Several queries that see the same commits, without holding up any writer."""
    nested = in_transaction()
    with transaction.atomic():
        if not nested:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield
