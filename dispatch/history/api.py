from datetime import timedelta
from typing import Annotated, Any, TypedDict

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency import journal
from agency.database.snapshots import one_instant
from agency.errors import Denied
from agency.models import Role
from agency.web.rest import ErrorSerializer, actor_of, allow
from agency.web.shapes import serializer_of
from complaints.actions.timeline import has_read, note_reading
from complaints.models import Event
from dispatch.history.readers import READERS, Reader
from dispatch.history.timeline import TimelineEntry, timeline_of

#: For so long, following an event counts as part of the reading that began it.
ONE_READING = timedelta(hours=12)


class Timeline(TypedDict):
    seq: Annotated[int, "The newest journal entry. Send it as `after` to get only what is new."]
    entries: list[TimelineEntry]


class AfterSerializer(serializers.Serializer[Any]):
    after = serializers.IntegerField(required=False, min_value=0, max_value=2**62)


@extend_schema(
    summary="An event's timeline, less what the reader may not see. The reading is journalled.",
    parameters=[AfterSerializer],
    responses={200: serializer_of(Timeline), **dict.fromkeys((400, 403, 404), ErrorSerializer)},
)
@api_view(["GET"])
@permission_classes([allow(*READERS, Role.OFFICER)])
def timeline(request: Request, number: str) -> Response:
    after = AfterSerializer().run_validation(request.query_params).get("after")
    reader = Reader(actor := actor_of(request))
    with one_instant():
        event = get_object_or_404(Event, pk=number)
        if not reader.may_read(event):
            raise Denied(f"EVENT {event} IS NOT YOUR UNIT'S")
        body = Timeline(seq=journal.head()[0], entries=timeline_of(event, reader, after=after))
    if after is None or (body["entries"] and not has_read(actor, event, within=ONE_READING)):
        note_reading(actor, event)
    return Response(body, headers={"Cache-Control": "no-store"})
