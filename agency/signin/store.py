"""The session engine: one prepared query finds a session and its user."""

from typing import Any

from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.backends import db
from django.contrib.sessions.backends.base import UpdateError
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils.crypto import constant_time_compare

from agency.database.sql import compiled
from agency.django_private import forget_key
from agency.signin.models import BrowserSession


@compiled
def _unexpired(key: str) -> QuerySet[BrowserSession]:
    found = BrowserSession.objects.filter(session_key=key, expire_date__gt=Now())
    return found.select_related("user")


class SessionStore(db.SessionStore):
    _row: BrowserSession | None = None

    @classmethod
    def get_model_class(cls) -> Any:
        return BrowserSession

    def signed_in(self) -> BrowserSession | None:
        """The row, if its user gave every factor and still has that password. It may be locked."""
        proof = self.get(HASH_SESSION_KEY, "")
        user = self._row and self._row.user
        if user and user.is_active and constant_time_compare(proof, user.get_session_auth_hash()):
            return self._row
        return None

    def load(self) -> dict[str, Any]:
        key = self.session_key or ""
        self._row = _unexpired.first(key) if key.isascii() and key.isalnum() else None
        if self._row is None:
            forget_key(self)
            return {}
        return self.decode(self._row.session_data)

    def save(self, must_create: bool = False) -> None:
        """Leaves the row's times alone: saving a session is neither activity nor proof."""
        if must_create or self.session_key is None:
            super().save(must_create)
        elif not BrowserSession.objects.filter(pk=self.session_key).update(
            session_data=self.encode(dict(self.items())),
            expire_date=self.get_expiry_date(),
            user=self.get(SESSION_KEY),
        ):
            raise UpdateError

    def create_model_instance(self, data: dict[str, Any]) -> Any:
        row: Any = super().create_model_instance(data)
        row.user_id = data.get(SESSION_KEY)
        return row

    def cycle_key(self) -> None:
        """A new key does not buy twelve new hours."""
        super().cycle_key()
        if old := self._row:
            BrowserSession.objects.filter(pk=self.session_key).update(
                proved_at=old.proved_at, failures=old.failures, barred=old.barred
            )

    def flush(self) -> None:
        super().flush()
        self._row = None
