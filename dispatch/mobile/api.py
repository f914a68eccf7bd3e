"""The car's view, and what its page asks for only when it needs it."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.journal.record import stamp
from agency.models import Role
from agency.web.rest import ErrorSerializer, actor_of, allow
from agency.web.shapes import serializer_of
from dispatch.mobile.history import LikelyCodes, RecentCalls, likely_codes, recent_calls
from dispatch.mobile.queries import FieldView, field_view
from dispatch.mobile.route import CarRoute, route_of
from dispatch.mobile.surroundings import Around, Surroundings
from dispatch.units.actions import require_assigned
from dispatch.units.queries import own_unit

FieldViewSerializer = serializer_of(FieldView)
NO_STORE = {"Cache-Control": "no-store"}


@extend_schema(summary="The officer's unit, event and messages", responses=FieldViewSerializer)
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def view(request: Request) -> Response:
    body: FieldView = {**field_view(actor_of(request)), "now": stamp(timezone.now())}
    return Response(body, headers=NO_STORE)


@extend_schema(summary="The other units and the waiting calls", responses=serializer_of(Around))
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def around(request: Request) -> Response:
    return Response(Surroundings().seen_from(field_view(actor_of(request))), headers=NO_STORE)


@extend_schema(
    summary="The way from the officer's car to where it is going",
    responses={200: serializer_of(CarRoute), 409: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def route(request: Request) -> Response:
    return Response(route_of(own_unit(actor_of(request).serial)), headers=NO_STORE)


@extend_schema(summary="The officer's recent calls", responses=serializer_of(RecentCalls))
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def recent(request: Request) -> Response:
    return Response(RecentCalls(calls=recent_calls(actor_of(request).serial)), headers=NO_STORE)


@extend_schema(
    summary="The likeliest clearing codes for the officer's event",
    responses={200: serializer_of(LikelyCodes), 409: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(Role.OFFICER)])
def codes(request: Request) -> Response:
    event = require_assigned(own_unit(actor_of(request).serial)).event
    return Response(LikelyCodes(mir=likely_codes(event)), headers=NO_STORE)
