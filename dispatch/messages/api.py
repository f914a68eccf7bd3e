"""Delivery marks."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.actors import OPERATORS
from agency.models import Role
from agency.web.rest import ErrorSerializer, actor_of, allow
from dispatch.messages.actions import mark_delivered

MOST_MARKED = 200


class DeliveredSerializer(s.Serializer[Any]):
    ids = s.ListField(child=s.IntegerField(min_value=1, max_value=2**62), max_length=MOST_MARKED)


@extend_schema(
    summary="Say that messages have reached their recipient's screen",
    request=DeliveredSerializer,
    responses={200: ErrorSerializer, 400: ErrorSerializer},
)
@api_view(["POST"])
@permission_classes([allow(*OPERATORS, Role.OFFICER)])
def delivered(request: Request) -> Response:
    body = DeliveredSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    outcome = mark_delivered(actor=actor_of(request).seated(), keys=body.validated_data["ids"])
    return Response({"ok": True, "message": outcome.message})
