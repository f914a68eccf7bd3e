"""A locked or overdue session is nobody, so every view refuses it without knowing of locks."""

from typing import Any

import orjson
from django.contrib.auth.middleware import AuthenticationMiddleware
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.utils.functional import SimpleLazyObject

from agency.people.models import Role, User
from agency.signin import expiry
from agency.signin.sessions import session_of
from agency.signin.wall import is_beyond_wall

#: What an overdue car keeps besides its emergency button: the empty page, and saying where it is.
OVERDUE_CAR = {("GET", "/mobile"), ("POST", "/api/v1/positions")}


class SignInMiddleware(AuthenticationMiddleware):
    def process_request(self, request: Any) -> None:
        # Lazy, so that a request with a token reads no session.
        request.user = SimpleLazyObject(lambda: _user_of(request))

    def process_response(self, request: HttpRequest, response: Any) -> HttpResponseBase:
        if getattr(request, "answer_briefly", False) and hasattr(response, "data"):
            brief = {name: response.data.get(name) for name in ("ok", "message")}
            return JsonResponse(brief, status=response.status_code)
        assert isinstance(response, HttpResponseBase)
        return response


def _user_of(request: Any) -> User | AnonymousUser:
    session = session_of(request)
    if session is None or (user := session.user) is None:
        return AnonymousUser()
    if is_beyond_wall(user, request):
        return AnonymousUser()
    if expiry.is_open(session):
        return user
    if user.role == Role.OFFICER:
        request.answer_briefly = _is_emergency(request)
        if request.answer_briefly or (request.method, request.path) in OVERDUE_CAR:
            return user
    return AnonymousUser()


def _is_emergency(request: HttpRequest) -> bool:
    if request.path != "/api/v1/commands" or request.content_type != "application/json":
        return False
    try:
        return orjson.loads(request.body) in ({"command": "EM"}, {"command": "EM", "key": "SEND"})
    except orjson.JSONDecodeError:
        return False
