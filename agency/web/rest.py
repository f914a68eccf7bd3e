"""What every API route shares: the actor, its role, and the shape of an error."""

import math
import shutil
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db import InterfaceError, OperationalError
from rest_framework import serializers
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView, exception_handler

from agency.actors import Actor
from agency.database import lock
from agency.errors import CadError
from agency.people.models import User

#: PostgreSQL's log grows by this much at a time.
LOG_FILE_BYTES = 16 << 20


def actor_of(request: Request) -> Actor:
    assert isinstance(request.user, User)
    return Actor.of(request.user, at_console=request.auth is None)


def allow(*roles: str) -> type[BasePermission]:
    class HasRole(BasePermission):
        message = "This is outside your role."

        def has_permission(self, request: Request, view: APIView) -> bool:
            return isinstance(request.user, User) and request.user.role in roles

    return HasRole


class ErrorSerializer(serializers.Serializer[Any]):
    ok = serializers.BooleanField()
    message = serializers.CharField()


class NumberField(serializers.FloatField):
    """NaN would pass any limits."""

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


def message_of(error: CadError | serializers.ValidationError) -> str:
    """For one part of a request that failed while the rest went through."""
    return f"*{error if isinstance(error, CadError) else '; '.join(_causes(error.detail))}"


def handle_error(error: Exception, context: dict[str, Any]) -> Response | None:
    if lock.waited_out(error):
        # Not 409, which tells a program, such as an alarm receiver, never to send it again.
        return Response({"ok": False, "message": f"*{lock.RowBusy()}"}, 503)
    if isinstance(error, CadError):
        return Response({"ok": False, "message": f"*{error}"}, error.status)
    if isinstance(error, RequestDataTooBig):
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 1024
        return Response({"ok": False, "message": f"*The body is over {limit} KB."}, 400)
    if isinstance(error, OperationalError | InterfaceError):
        # With no room for its log PostgreSQL stops, and cannot say why.
        full = getattr(error.__cause__, "sqlstate", None) == "53100" or _own_disk_is_full()
        cause = "THE DATABASE'S DISK IS FULL" if full else "THE DATABASE IS AWAY"
        return Response({"ok": False, "message": f"*NOT CONFIRMED: {cause}"}, 503)
    response = exception_handler(error, context)
    if response is not None:
        response.data = {"ok": False, "message": "*" + "; ".join(_causes(response.data))}
    return response


def _own_disk_is_full() -> bool:
    embedded = (settings.DATA_DIR / "postgres").exists()
    return embedded and shutil.disk_usage(settings.DATA_DIR).free < LOG_FILE_BYTES


def _causes(detail: Any, path: str = "") -> Iterator[str]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            named = name not in ("detail", "non_field_errors")
            yield from _causes(inner, f"{path}.{name}".lstrip(".") if named else path)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _causes(inner, path)
    else:
        yield f"{path}: {detail}" if path else str(detail)
