from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agency.actors import WATCHERS
from agency.journal.record import Json
from agency.web.rest import actor_of, allow
from agency.web.shapes import serializer_of
from dispatch.audience import Audience
from dispatch.live.board import snapshot
from dispatch.live.frames import whole_board
from dispatch.live.shapes import Change, Heartbeat, Snapshot

SnapshotSerializer = serializer_of(Snapshot)


@extend_schema(summary="Every open event, unit and area", responses=SnapshotSerializer)
@api_view(["GET"])
@permission_classes([allow(*WATCHERS)])
def board(request: Request) -> Response:
    return Response(whole_board(*snapshot(Audience.of(actor_of(request)))))


def add_frames(result: Json, generator: SchemaGenerator, **_: object) -> Json:
    """A hook that gives the OpenAPI schema the socket's frames that no route returns."""
    inspector = AutoSchema()
    inspector.view, inspector.registry = APIView(request=None), generator.registry
    inspector.method = "GET"
    for frame in (Change, Heartbeat):
        inspector.resolve_serializer(serializer_of(frame)(), "response")
    return result | {"components": generator.registry.build({})}
