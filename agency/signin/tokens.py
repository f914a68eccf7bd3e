"""API tokens."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import exceptions
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request

from agency.database.sql import compiled
from agency.people.models import ApiToken, Tracker, User
from agency.signin.wall import is_beyond_wall


def bearer_digest(header: str) -> str:
    """The digest of an Authorization header's token, or "" if it has none."""
    scheme, _, secret = header.strip().partition(" ")
    return ApiToken.digest_of(secret.strip()) if scheme.lower() == "bearer" else ""


def find_token(header: str) -> ApiToken | None:
    """The live token of a user that an Authorization header names."""
    digest = bearer_digest(header)
    return _live_token.first(digest) if digest else None


@compiled
def _live_token(digest: str) -> QuerySet[ApiToken]:
    live = ApiToken.objects.filter(revoked_at=None, user__is_active=True)
    return live.filter(digest=digest).select_related("user")


@compiled
def _live_tracker(digest: str) -> QuerySet[Tracker]:
    return Tracker.objects.filter(digest=digest, revoked_at=None)


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        header = request.META.get("HTTP_AUTHORIZATION", "")
        if not header.lower().startswith("bearer"):
            return None
        if token := find_token(header):
            if is_beyond_wall(token.user, request):
                raise exceptions.PermissionDenied("A wall display can only watch the board.")
            return token.user, token
        raise exceptions.AuthenticationFailed("The token is unknown or revoked.")

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class TrackerAuthentication(BearerAuthentication):
    """For the one route that a tracker may use. It leaves any other token to the next class."""

    def authenticate(self, request: Request) -> Any:
        header = request.META.get("HTTP_AUTHORIZATION", "")
        tracker = Tracker.token_prefix in header and _live_tracker.first(bearer_digest(header))
        return (AnonymousUser(), tracker) if tracker else None


class BearerScheme(OpenApiAuthenticationExtension):
    target_class: Any = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class TrackerScheme(BearerScheme):
    target_class = TrackerAuthentication
    name = "tracker"
