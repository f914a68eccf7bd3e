"""The check of a form's location, made while the caller is still on the line."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from addressing.lists.search import shown_to, with_flags
from addressing.location import LocationJson
from agency.actors import OPERATORS
from agency.models import Dept
from agency.web.rest import ErrorSerializer, actor_of, allow
from agency.web.shapes import serializer_of
from complaints.fields import FORM_FIELDS
from complaints.form import Edit
from complaints.models import Event
from complaints.queries import earlier_events, home_area, possible_duplicates
from complaints.telephones import calls_from

EARLIER_SHOWN = 20
LIMITS = {name: row.limit for name, row in FORM_FIELDS.items()}


@extend_schema_field(
    {
        "type": "object",
        "properties": {
            name: {"type": "string", "maxLength": row.limit, "description": row.full_name}
            for name, row in FORM_FIELDS.items()
        },
        "additionalProperties": False,
    }
)
class FormField(serializers.Field[Any, Any, Any, Any]):
    """Refuses a field that the form lacks, whose text would otherwise be dropped unnoticed."""

    def to_internal_value(self, data: Any) -> dict[str, str]:
        if not isinstance(data, dict):
            raise serializers.ValidationError("Must be an object of field names and text.")
        form = {name.upper(): text for name, text in data.items()}
        for name, text in form.items():
            if name not in LIMITS:
                raise serializers.ValidationError(f"The form has no field {name[:20]}.")
            if not isinstance(text, str):
                raise serializers.ValidationError(f"{name} must be text.")
            if len(text) > LIMITS[name]:
                raise serializers.ValidationError(f"{name} is over {LIMITS[name]} characters.")
        return form


class CheckSerializer(serializers.Serializer[Any]):
    form = FormField()
    event = serializers.CharField(required=False, allow_null=True, allow_blank=True, max_length=20)


class EarlierSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = Event
        fields = ("number", "routed_at", "type", "hazard", "wpn", "closed_as", "mir", "disposition")


class EarlierCallSerializer(EarlierSerializer):
    """A telephone may have called about several places."""

    place = serializers.CharField()

    class Meta:
        model = Event
        fields = (*EarlierSerializer.Meta.fields, "place")


class CheckedSerializer(serializers.Serializer[Any]):
    location = serializer_of(LocationJson)()
    area = serializers.CharField(allow_blank=True)
    duplicates = serializers.ListField(child=serializers.CharField())
    prior = serializers.IntegerField()
    earlier = EarlierSerializer(many=True)
    phone_prior = serializers.IntegerField()
    phone_earlier = EarlierCallSerializer(many=True)


@extend_schema(
    summary="Verify a form's location, and find its area and possible duplicates",
    request=CheckSerializer,
    responses={200: CheckedSerializer, 400: ErrorSerializer},
)
@api_view(["POST"])
@permission_classes([allow(*OPERATORS)])
def check_call(request: Request) -> Response:
    body = CheckSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    edit, number = Edit.of(body.validated_data["form"]), body.validated_data.get("event")
    location = with_flags(edit.locate({}))
    verdict = location.as_json()
    dept = location.dept
    if number and dept == Dept.COMBINED:
        dept = Event.objects.filter(pk=number).values_list("dept", flat=True).first() or dept
    area = home_area(edit.fields.get("BEAT") or location.beat, dept, verdict)
    prior, earlier = _latest(earlier_events(location.site, number))
    phone_prior, phone_earlier = _latest(calls_from(edit.fields.get("PHN", ""), number))
    return Response(
        {
            "location": shown_to(actor_of(request).dept, verdict),
            "area": area.name if area else "",
            "duplicates": possible_duplicates(verdict, edit.fields.get("LOC", ""), number),
            "prior": prior,
            "earlier": EarlierSerializer(earlier, many=True).data,
            "phone_prior": phone_prior,
            "phone_earlier": EarlierCallSerializer(phone_earlier, many=True).data,
        }
    )


def _latest(events: QuerySet[Event]) -> tuple[int, list[Event]]:
    """How many there are, and the newest."""
    latest = list(events.only(*EarlierSerializer.Meta.fields, "loc", "location")[:EARLIER_SHOWN])
    return events.count() if len(latest) == EARLIER_SHOWN else len(latest), latest


urlpatterns = [path("calls/check", check_call)]
