"""Signing in and out of the browser."""

from django.contrib import auth
from django.http import HttpRequest
from django.utils import timezone

from agency.actors import Actor
from agency.areas.actions import release_areas
from agency.errors import refuse
from agency.journal import note, now, writing
from agency.people.models import User
from agency.signin import expiry
from agency.signin.credentials import Claim
from agency.signin.models import BrowserSession, Guard
from agency.signin.store import SessionStore

#: Known to everyone, so only accounts in a demo data folder have it.
DEMO_PASSWORD = "cadweb-demo"


def session_of(request: HttpRequest) -> BrowserSession | None:
    """The browser's signed-in session, open or locked."""
    assert isinstance(request.session, SessionStore)
    return request.session.signed_in()


def claim(request: HttpRequest, user: User | None) -> Claim:
    session = session_of(request)
    own = session if session and session.user == user else None
    return Claim(user, request.META.get("REMOTE_ADDR", ""), own)


def prove_again(request: HttpRequest, user: User, password: str, code: str) -> None:
    """Every factor that the user must have, in one step."""
    if not (user.demo or Guard.of(user).key):
        refuse("You have no authenticator now. Use the sign-in page to set one up.")
    claim(request, user).prove(password=password, code=None if user.demo else code)


def sign_in(request: HttpRequest, user: User) -> None:
    """Call it once every factor is proved.

    A user's own session is renewed in place, so its sockets and the forms on its pages stay good.
    """
    claimed = claim(request, user)
    with writing(Actor.of(user), "sign_in"):
        if session := claimed.session:
            was = {"idle": expiry.is_idle(session), "overdue": expiry.is_overdue(session)}
            note("user", user.username, renewed_from=claimed.address, **was)
            session.proved_at = session.active_at = now()
            session.failures = []
            session.save(update_fields=("proved_at", "active_at", "failures"))
            request.session.modified = True
        else:
            request.session.flush()
            auth.login(request, user)
            note("user", user.username, signed_in_from=claimed.address)
        if (guard := Guard.of(user)).failures and not guard.locked_at:
            guard.failures = []
            guard.save()
    BrowserSession.objects.filter(expire_date__lt=timezone.now()).delete()


def sign_out(request: HttpRequest) -> None:
    """End the session and give up the user's areas, so that no call waits at the empty chair."""
    if (session := session_of(request)) and (user := session.user):
        actor = Actor.of(user)
        with writing(actor, "sign_out"):
            release_areas(actor=actor, user=user)
            note("user", user.username, signed_out=True)
    auth.logout(request)
