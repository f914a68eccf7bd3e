"""List text and attachments, always by way of an open event."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from agency.actors import DISPATCHERS, Actor
from agency.errors import Denied
from agency.models import Role
from agency.web.downloads import inline_file
from agency.web.rest import ErrorSerializer, actor_of, allow
from complaints.models import Event
from dispatch.events.list_text import may_read, read_attachment, read_lists
from dispatch.units.queries import as_crew_of, unit_of


class ListsSerializer(serializers.Serializer[Any]):
    lists_version = serializers.IntegerField()
    list_elements = serializers.ListField(child=serializers.DictField())


def _reader(request: Request, number: str) -> tuple[Actor, Event]:
    actor, event = actor_of(request).seated(), get_object_or_404(Event, pk=number)
    if not may_read(actor, event) or not (actor.areas or actor.role == Role.OFFICER):
        raise Denied("LIST TEXT IS FOR THOSE ON DUTY WHO WORK AN OPEN EVENT")
    if actor.role == Role.OFFICER:
        actor = as_crew_of(actor, unit_of(actor.serial))
    return actor, event


@extend_schema(
    summary="An open event's list text. The read is journalled.",
    responses={200: ListsSerializer, 403: ErrorSerializer, 404: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(*DISPATCHERS, Role.OFFICER)])
def lists(request: Request, number: str) -> Response:
    actor, event = _reader(request, number)
    body = {"lists_version": event.lists_version, "list_elements": read_lists(actor, event)}
    return Response(body, headers={"Cache-Control": "no-store"})


@extend_schema(
    summary="A plan or photograph at an open event's address. The read is journalled.",
    responses={(200, "*/*"): bytes, 403: ErrorSerializer, 404: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(*DISPATCHERS, Role.OFFICER)])
def attachment(request: Request, number: str, key: int) -> HttpResponse:
    if found := read_attachment(*_reader(request, number), key):
        return inline_file(found.name, found.media_type, bytes(found.content))
    raise NotFound("The event has no such attachment.")
