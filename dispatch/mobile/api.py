"""The car's view."""

from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.journal.record import stamp
from agency.models import Role
from agency.web.rest import actor_of, allow
from dispatch.mobile.queries import field_view
from dispatch.shapes import EventSerializer


class FieldViewSerializer(s.Serializer[Any]):
    type = s.CharField()
    seq = s.IntegerField()
    now = s.DateTimeField()
    settings = s.DictField()
    unit = s.DictField(allow_null=True)
    event = EventSerializer(allow_null=True)
    changes = s.ListField(child=s.DictField())
    messages = s.ListField(child=s.DictField())


@extend_schema(summary="The officer's unit, event and messages", responses=FieldViewSerializer)
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def view(request: Request) -> Response:
    body = field_view(actor_of(request)) | {"now": stamp(timezone.now())}
    return Response(body, headers={"Cache-Control": "no-store"})
