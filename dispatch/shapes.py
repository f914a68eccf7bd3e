"""The shapes of the answers, for the OpenAPI schema. docs/api.md says what each member means."""

from typing import Any

from rest_framework import serializers as s

from agency.codes.api import DispositionSerializer, EventTypeSerializer, MirCodeSerializer
from agency.people.api import MeSerializer
from complaints.models import ClosedAs, Kind, State
from dispatch.language.grammar import OnDisplay
from dispatch.units.models import Status


def _texts(**options: Any) -> s.ListField:
    return s.ListField(child=s.CharField(), **options)


class EventRowSerializer(s.Serializer[Any]):
    number = s.CharField()
    version = s.IntegerField()
    state = s.ChoiceField(State.choices)
    kind = s.ChoiceField(Kind.choices)
    precedence = s.IntegerField()
    area = s.CharField()
    beat = s.CharField(allow_blank=True)
    case_number = s.CharField(allow_null=True)
    closed_as = s.ChoiceField(ClosedAs.choices, allow_null=True)
    late = s.BooleanField()
    alert = s.CharField(allow_blank=True)
    warning = s.CharField(allow_blank=True)
    hits = _texts()
    units = _texts()
    form = s.DictField(child=s.CharField(allow_blank=True))
    location = s.DictField()
    routed_at = s.DateTimeField()


class EventSerializer(EventRowSerializer):
    remarks = s.ListField(child=s.DictField())
    assignments = s.ListField(child=s.DictField())
    list_elements = s.ListField(child=s.DictField())


class UnitRowSerializer(s.Serializer[Any]):
    id = s.CharField()
    area = s.CharField()
    officers = _texts()
    status = s.ChoiceField(Status.choices)
    status_at = s.DateTimeField()
    in_trouble = s.BooleanField()
    last_known = s.ListField(child=s.DictField())
    location = s.DictField(allow_null=True)
    event = s.CharField(allow_null=True)
    type = s.CharField(allow_blank=True)
    place = s.CharField(allow_blank=True)


class AnswerSerializer(s.Serializer[Any]):
    ok = s.BooleanField()
    message = s.CharField()
    event = EventSerializer(allow_null=True)
    events = EventRowSerializer(many=True)
    units = UnitRowSerializer(many=True)
    duplicates = _texts()
    show = s.CharField(allow_blank=True)
    lines = _texts()
    hit = s.BooleanField()
    saved = s.BooleanField()
    field = s.CharField(allow_blank=True)
    conflicts = s.DictField(child=s.DictField(child=s.CharField(allow_blank=True)))


class VerbSerializer(s.Serializer[Any]):
    verb = s.CharField(source="name")
    aliases = _texts()
    syntax = s.CharField()
    help = s.CharField()
    on_display = s.ChoiceField([when.value for when in OnDisplay])
    takes_form = s.BooleanField()
    keeps = s.BooleanField()


class ReferenceSerializer(s.Serializer[Any]):
    me = MeSerializer()
    types = EventTypeSerializer(many=True)
    mir = MirCodeSerializer(many=True)
    dispositions = DispositionSerializer(many=True)
    commands = VerbSerializer(many=True)
    watches = s.ListField(child=s.CharField())


class SnapshotSerializer(s.Serializer[Any]):
    type = s.CharField()
    seq = s.IntegerField()
    hash = s.CharField()
    now = s.DateTimeField()
    rows = s.DictField(child=s.DictField(child=s.DictField()))
