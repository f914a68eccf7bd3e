from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from agency.codes.api import DispositionSerializer, EventTypeSerializer, MirCodeSerializer
from agency.errors import BadInput
from agency.models import Disposition, EventType, MirCode
from agency.people.api import MeSerializer
from agency.web.rest import ErrorSerializer, actor_of
from agency.web.shapes import serializer_of
from complaints.api import FormField
from dispatch import commands
from dispatch.events.queries import EventJson, EventRow
from dispatch.language.grammar import MAX_LINE, Key, OnDisplay, verbs_of
from dispatch.reference.queries import watches
from dispatch.units.rows import UnitRow

MAX_ID = 100


def idempotency_key(request: Request) -> str:
    key: str = request.META.get("HTTP_IDEMPOTENCY_KEY", "").strip()
    if len(key) > MAX_ID or "\0" in key:
        raise BadInput(f"Idempotency-Key must be text of up to {MAX_ID} characters.")
    return key


class TextField(serializers.CharField):
    """Text only: a number where a line was meant is a malformed body, not a mistyped command."""

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return super().to_internal_value(data)


class SubmissionSerializer(serializers.Serializer[Any]):
    command = TextField(allow_blank=True, max_length=MAX_LINE)
    key = serializers.ChoiceField([key.value for key in Key], required=False, allow_null=True)
    event = serializers.RegexField(
        r"^[0-9]{2}-[0-9]{6}$",
        required=False,
        allow_null=True,
        allow_blank=True,
        error_messages={"invalid": "Must be a full event number, such as 26-000123."},
    )
    version = serializers.IntegerField(required=False, allow_null=True, min_value=0)
    form = FormField(required=False, allow_null=True)
    opened_at = serializers.DateTimeField(required=False, allow_null=True)
    taken_at = serializers.DateTimeField(required=False, allow_null=True)
    handled = serializers.BooleanField(required=False, allow_null=True)


class VerbSerializer(serializers.Serializer[Any]):
    verb = serializers.CharField(source="name")
    aliases = serializers.ListField(child=serializers.CharField())
    syntax = serializers.CharField()
    help = serializers.CharField()
    on_display = serializers.ChoiceField([when.value for when in OnDisplay])
    takes_form = serializers.BooleanField()
    keeps = serializers.BooleanField()


class ReferenceSerializer(serializers.Serializer[Any]):
    me = MeSerializer()
    types = EventTypeSerializer(many=True)
    mir = MirCodeSerializer(many=True)
    dispositions = DispositionSerializer(many=True)
    commands = VerbSerializer(many=True)
    watches = serializers.ListField(child=serializers.CharField())


EventRowSerializer = serializer_of(EventRow)
EventSerializer = serializer_of(EventJson)
UnitRowSerializer = serializer_of(UnitRow)
AnswerSerializer = serializer_of(commands.AnswerJson)

# It keeps nothing of a request, and making one for each would copy all its fields.
_SUBMISSION = SubmissionSerializer()


@extend_schema(
    summary="Run one command",
    request=SubmissionSerializer,
    parameters=[
        OpenApiParameter(
            "Idempotency-Key",
            {"type": "string", "maxLength": MAX_ID},
            OpenApiParameter.HEADER,
            description="The command's id. A repeat returns the first answer.",
        )
    ],
    responses={
        200: AnswerSerializer,
        400: ErrorSerializer,
        403: ErrorSerializer,
        409: AnswerSerializer,
        503: ErrorSerializer,
    },
)
@api_view(["POST"])
def send(request: Request) -> Response:
    sent = _SUBMISSION.run_validation(request.data)
    submission = commands.Submission(
        command=sent["command"],
        key=Key(sent.get("key") or Key.SEND),
        event=sent.get("event") or "",
        version=sent.get("version"),
        form=sent.get("form") or {},
        opened_at=sent.get("opened_at"),
        taken_at=sent.get("taken_at"),
        handled=bool(sent.get("handled")),
        id=idempotency_key(request),
    )
    answer = commands.run(actor_of(request), submission)
    return Response(answer.body, answer.status)


@extend_schema(summary="The code tables and the user's commands", responses=ReferenceSerializer)
@api_view(["GET"])
def reference(request: Request) -> Response:
    tables = {
        "me": request.user,
        "types": EventType.objects.filter(retired=False),
        "mir": MirCode.objects.filter(retired=False),
        "dispositions": Disposition.objects.filter(retired=False),
        "watches": watches(),
        "commands": verbs_of(actor_of(request).role),
    }
    return Response(ReferenceSerializer(tables).data)
