"""The car's view."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.journal.record import stamp
from agency.models import Role
from agency.web.rest import actor_of, allow
from agency.web.shapes import serializer_of
from dispatch.mobile.queries import FieldView, field_view

FieldViewSerializer = serializer_of(FieldView)


@extend_schema(summary="The officer's unit, event and messages", responses=FieldViewSerializer)
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def view(request: Request) -> Response:
    body: FieldView = {**field_view(actor_of(request)), "now": stamp(timezone.now())}
    return Response(body, headers={"Cache-Control": "no-store"})
