"""The one route that an alarm receiver's token opens."""

import json
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, authentication_classes, permission_classes
from rest_framework.exceptions import AuthenticationFailed, UnsupportedMediaType
from rest_framework.request import Request
from rest_framework.response import Response

from agency.errors import BadInput
from agency.signin.tokens import BearerAuthentication, BearerScheme, bearer_digest
from agency.web.rest import ErrorSerializer
from dispatch.alarms.actions import receive
from dispatch.alarms.cleaning import MAX_NUMBER, MAX_TEXT, kept_number
from dispatch.alarms.models import AlarmReceiver
from dispatch.alarms.untaken import actor_for, report_revoked, report_untaken

MAX_BODY = 1 << 20


class ReceiverAuthentication(BearerAuthentication):
    def authenticate(self, request: Request) -> Any:
        digest = bearer_digest(request.META.get("HTTP_AUTHORIZATION", ""))
        if receiver := AlarmReceiver.objects.filter(digest=digest).first():
            if not receiver.revoked_at:
                return AnonymousUser(), receiver
            report_revoked(receiver)
        raise AuthenticationFailed("This needs an alarm receiver's token that is not revoked.")


class ReceiverScheme(BearerScheme):
    target_class = ReceiverAuthentication
    name = "alarm_receiver"


class SignalSerializer(serializers.Serializer[Any]):
    site = serializers.CharField(help_text=f"One of over {MAX_NUMBER} characters is unknown")
    text = serializers.CharField(
        help_text=f"Cut after {MAX_TEXT} characters",
        required=False,
        allow_blank=True,
        allow_null=True,
    )


class TakenSerializer(serializers.Serializer[Any]):
    ok = serializers.BooleanField()
    event = serializers.CharField(allow_null=True)
    known = serializers.BooleanField()
    repeat = serializers.BooleanField()


@extend_schema(
    summary="Report an alarm. Only an alarm receiver's token is accepted.",
    request=SignalSerializer,
    parameters=[
        OpenApiParameter(
            "Idempotency-Key",
            str,
            OpenApiParameter.HEADER,
            description="The signal's id. A retry returns the first answer.",
        )
    ],
    responses={200: TakenSerializer} | dict.fromkeys((400, 401, 409, 503), ErrorSerializer),
)
@api_view(["POST"])
@authentication_classes([ReceiverAuthentication])
@permission_classes([])
def alarm(request: Request) -> Response:
    assert isinstance(request.auth, AlarmReceiver)
    receiver, body = request.auth, request.read(MAX_BODY + 1)
    sent = body.decode(errors="replace").removeprefix("\ufeff")
    try:
        site, text = _read(sent, whole=len(body) <= MAX_BODY)
    except BadInput as error:
        cause = str(error).rstrip(".").upper()
        report_untaken(actor=actor_for(receiver), receiver=receiver, sent=sent, cause=cause)
        if body and not request.content_type.startswith("application/json"):
            raise UnsupportedMediaType(request.content_type) from None
        raise
    signal = receive(receiver, site, text, request.META.get("HTTP_IDEMPOTENCY_KEY", "").strip())
    known = signal.site_id is not None
    return Response({"ok": True, "event": signal.event_id, "known": known, "repeat": signal.repeat})


def _read(sent: str, *, whole: bool) -> tuple[str, str]:
    """Not by the API's own parser, which refuses a whole body for one bad character."""
    if not whole:
        raise BadInput(f"The body is over {MAX_BODY >> 10} KB.")
    try:
        body = json.loads(sent.strip("\0") or "{}", strict=False, parse_int=str, parse_float=str)
        site, text = (body.get("site"), body.get("text")) if isinstance(body, dict) else ("", "")
        if not isinstance(text, str):
            text = "" if text is None else json.dumps(text, ensure_ascii=False)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"The body is not JSON: {error}") from None
    if not (isinstance(site, str) and kept_number(site)):
        raise BadInput("site: The site's number is missing.")
    return site, text


urlpatterns = [path("alarms", alarm)]
