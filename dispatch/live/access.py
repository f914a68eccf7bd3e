"""Who is at the far end of a socket, and whether that still holds."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from operator import attrgetter
from urllib.parse import urlsplit

from django.conf import settings
from django.http import parse_cookie
from django.http.request import split_domain_port, validate_host
from django.utils import timezone

from agency.models import ApiToken, BrowserSession, User
from agency.signin import expiry
from agency.signin.store import SessionStore
from agency.signin.tokens import find_token

#: A socket is closed when any of these changes in its user.
RIGHTS = ("pk", "role", "dept", "serial", "password", "wall")


@dataclass(frozen=True, eq=False)
class Credential:
    user: User
    session: str | None = None
    token: int | None = None


def same_origin(headers: Mapping[str, str]) -> bool:
    """A browser sends the session cookie from any site's page, so only ours may use it."""
    host = headers.get("host", "").lower()
    try:
        origin = urlsplit(headers.get("origin", "")).netloc.lower()
    except ValueError:
        return False
    return origin == host and validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS)


def identify(headers: Mapping[str, str]) -> Credential | None:
    if headers.get("authorization", "").lower().startswith("bearer"):
        token = find_token(headers["authorization"])
        return Credential(token.user, token=token.pk) if token else None
    if not same_origin(headers):
        return None
    cookies = parse_cookie(headers.get("cookie", ""))
    session = SessionStore(cookies.get(settings.SESSION_COOKIE_NAME)).signed_in()
    if session and session.user and expiry.is_open(session):
        return Credential(session.user, session.pk)
    return None


def lapsed(credentials: Collection[Credential]) -> set[Credential]:
    """Those whose session or token has ended or locked, or whose rights or password changed."""
    users = User.objects.filter(pk__in={c.user.pk for c in credentials}, is_active=True)
    rights = set(users.values_list(*RIGHTS))
    sessions = BrowserSession.objects.filter(
        pk__in={c.session for c in credentials if c.session}, expire_date__gt=timezone.now()
    )
    tokens = ApiToken.objects.filter(pk__in={c.token for c in credentials if c.token})
    valid = {
        *(one.pk for one in sessions.select_related("user") if expiry.is_open(one)),
        *tokens.filter(revoked_at=None).values_list("pk", flat=True),
    }
    return {
        c
        for c in credentials
        if (c.session or c.token) not in valid or attrgetter(*RIGHTS)(c.user) not in rights
    }
