"""What a page asks about its own session, and the release of locked accounts."""

from typing import Any

from django.middleware.csrf import get_token
from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.authentication import SessionAuthentication
from rest_framework.decorators import api_view, authentication_classes, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.errors import refuse
from agency.people.models import Role, User
from agency.signin import expiry, sessions
from agency.signin.actions import locked_accounts, release_account
from agency.signin.models import BrowserSession, Guard
from agency.web.rest import ErrorSerializer, actor_of, allow


class EvenIfLocked(SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, BrowserSession] | None:
        if session := sessions.session_of(request):
            self.enforce_csrf(request)
            return session.user, session
        return None

    def authenticate_header(self, request: Request) -> str:
        return "Session"


class ProofSerializer(serializers.Serializer[Any]):
    password = serializers.CharField(trim_whitespace=False)
    code = serializers.CharField(default="", allow_blank=True)


class AccountSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=60)
    serial = serializers.CharField(read_only=True)
    locked_at = serializers.DateTimeField(read_only=True, source="guard.locked_at")


def _state(request: Request, session: BrowserSession) -> Response:
    assert session.user is not None
    guard, moment = Guard.of(session.user), timezone.now()
    idle_in = (session.active_at + expiry.IDLE - moment).total_seconds()
    state = {
        "username": session.user.username,
        "due_in": (expiry.due_at(session) - moment).total_seconds(),
        "idle_in": None if expiry.never_idles(session) else idle_in,
        "idle_limit": expiry.IDLE.total_seconds(),
        "needs_code": bool(guard.key),
        "account_locked": guard.locked_at is not None,
        "csrf_token": get_token(request),
    }
    return Response(state, headers={"Cache-Control": "no-store"})


@extend_schema(exclude=True)
@api_view(["GET", "POST"])
@authentication_classes([EvenIfLocked])
def session_state(request: Request) -> Response:
    """A POST says that a person has pressed something. No other request counts as activity."""
    assert isinstance(request.auth, BrowserSession)
    if request.method == "POST":
        expiry.note_activity(request.auth)
    return _state(request, request.auth)


@extend_schema(exclude=True)
@api_view(["POST"])
@authentication_classes([EvenIfLocked])
def renew(request: Request) -> Response:
    assert isinstance(request.auth, BrowserSession) and isinstance(request.user, User)
    body = ProofSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    sessions.prove_again(request, request.user, **body.validated_data)
    sessions.sign_in(request, request.user)
    return _state(request, request.auth)


@extend_schema(summary="Accounts locked by failed sign-ins", responses=AccountSerializer(many=True))
@api_view(["GET"])
@permission_classes([allow(Role.SUPERVISOR, Role.ADMIN)])
def locked(request: Request) -> Response:
    return Response(AccountSerializer([one.user for one in locked_accounts()], many=True).data)


@extend_schema(
    summary="Release a locked account",
    request=AccountSerializer,
    responses=dict.fromkeys((200, 400, 409), ErrorSerializer),
)
@api_view(["POST"])
@permission_classes([allow(Role.SUPERVISOR, Role.ADMIN)])
def release(request: Request) -> Response:
    body = AccountSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    name = body.validated_data["username"]
    user = User.objects.named(name) or refuse(f"NO USER {name}")
    outcome = release_account(actor=actor_of(request), user=user)
    return Response({"ok": True, "message": outcome.message})


urlpatterns = [
    path("session", session_state),
    path("session/renew", renew),
    path("locked-accounts", locked),
    path("locked-accounts/release", release),
]
