"""What a wall display's account may ask for, whether with a session or with a token."""

from django.http import HttpRequest

from agency.people.models import User

_ROUTES = ("board", "map", "me", "positions", "reference")
_READABLE = {"/", "/monitor", "/map", *(f"/api/v1/{name}" for name in _ROUTES)}


def is_beyond_wall(user: User, request: HttpRequest) -> bool:
    return user.wall and not (request.method == "GET" and request.path in _READABLE)
