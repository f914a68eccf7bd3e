"""Vehicle location: fixes in from cars and trackers, and out to the map."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers as s
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from addressing.roads.current import revision
from agency.actors import DISPATCHERS, WATCHERS, Actor
from agency.errors import BadInput, CadError, refuse
from agency.journal.record import Json, stamp
from agency.models import Role, Tracker
from agency.signin.tokens import TrackerAuthentication
from agency.web.rest import ErrorSerializer, NumberField, actor_of, message_of
from dispatch.avl.actions import record_fixes
from dispatch.avl.models import FRESH_SECONDS, Fix
from dispatch.avl.queries import fixes_on_duty
from dispatch.units.actions import require_command_of
from dispatch.units.models import Unit
from dispatch.units.queries import own_unit, units_on_duty

MOST_FIXES = 500
MOST_AHEAD = timedelta(minutes=2)


def _optional(most: float, help_text: str) -> NumberField:
    return NumberField(
        required=False, allow_null=True, min_value=0, max_value=most, help_text=help_text
    )


class FixSerializer(s.Serializer[Any]):
    unit = s.CharField(required=False, max_length=10, help_text="An officer may leave it out")
    car = s.CharField(required=False, max_length=20, help_text="In place of the unit")
    lat = NumberField(min_value=-90, max_value=90)
    lon = NumberField(min_value=-180, max_value=180)
    at = s.DateTimeField(required=False, allow_null=True, help_text="The default is now")
    accuracy = _optional(10**7, "Meters")
    heading = _optional(360, "Degrees clockwise from north")
    speed = _optional(200, "Meters a second")

    def validate(self, attrs: Json) -> Json:
        if attrs["lat"] == attrs["lon"] == 0:
            raise s.ValidationError("0, 0 is what a receiver sends when it has no fix.")
        if attrs.get("at") and attrs["at"] > timezone.now() + MOST_AHEAD:
            raise s.ValidationError({"at": "It is over 2 minutes ahead of the server's clock."})
        if "unit" in attrs and "car" in attrs:
            raise s.ValidationError("Give unit or car, not both.")
        return attrs


class BatchSerializer(s.Serializer[Any]):
    fixes = s.ListField(child=s.DictField(), max_length=MOST_FIXES)


class RecordedSerializer(ErrorSerializer):
    recorded = s.IntegerField(help_text="Units whose fix is now the one sent")
    refused = s.ListField(child=s.DictField(), help_text="The index and message of each")


class PositionSerializer(FixSerializer):
    age = s.FloatField(help_text="Seconds")
    stale = s.BooleanField()


class PositionsSerializer(s.Serializer[Any]):
    now = s.DateTimeField()
    fresh_seconds = s.IntegerField()
    geofile = s.CharField(help_text="Changes when the base map does")
    positions = PositionSerializer(many=True)


class PositionsView(APIView):
    def get_authenticators(self) -> list[BaseAuthentication]:
        posting = getattr(self.request, "method", "") == "POST"
        return [*([TrackerAuthentication()] if posting else []), *super().get_authenticators()]

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, Tracker):
            super().check_permissions(request)

    @extend_schema(summary="Each unit's last fix", responses=PositionsSerializer)
    def get(self, request: Request) -> Response:
        actor_of(request).require(*WATCHERS)
        now = timezone.now()
        positions = [
            {name: getattr(fix, name) for name in ("lat", "lon", "accuracy", "heading", "speed")}
            | {"unit": fix.unit.name, "car": fix.unit.car, "at": stamp(fix.at)}
            | {"age": round(fix.age(now), 1), "stale": fix.stale(now)}
            for fix in fixes_on_duty()
        ]
        body = {"now": stamp(now), "fresh_seconds": FRESH_SECONDS, "geofile": revision()}
        return Response(body | {"positions": positions}, headers={"Cache-Control": "no-store"})

    @extend_schema(
        summary="Report a fix, or a batch of them",
        request=PolymorphicProxySerializer("Fixes", [FixSerializer, BatchSerializer], None),
        responses={200: RecordedSerializer, 400: ErrorSerializer, 409: ErrorSerializer},
    )
    def post(self, request: Request) -> Response:
        by_tracker = isinstance(request.auth, Tracker)
        actor = Actor.system(f"tracker {request.auth}") if by_tracker else actor_of(request)
        actor.require(*DISPATCHERS, Role.OFFICER)
        if isinstance(request.data, dict) and "fixes" in request.data:
            batch = BatchSerializer(data=request.data)
            batch.is_valid(raise_exception=True)
            fixes, refused = _read_batch(actor, batch.validated_data["fixes"])
        else:
            fixes, refused = [_read(actor, request.data, None)], []
        recorded = record_fixes(fixes)
        message = f"RECORDED {recorded}" + (f", REFUSED {len(refused)}" if refused else "")
        return Response({"ok": True, "message": message, "recorded": recorded, "refused": refused})


def _read_batch(actor: Actor, sent: list[Json]) -> tuple[list[Fix], list[Json]]:
    """A parked car's tracker or one bad receiver must not cost the others their fixes."""
    units, fixes, refused = list(units_on_duty()), [], []
    for index, one in enumerate(sent):
        try:
            fixes.append(_read(actor, one, units))
        except (CadError, s.ValidationError) as error:
            refused.append({"index": index, "message": message_of(error)})
    return fixes, refused


def _read(actor: Actor, sent: Any, units: Sequence[Unit] | None) -> Fix:
    form = FixSerializer(data=sent)
    form.is_valid(raise_exception=True)
    values = dict(form.validated_data)
    unit = _unit(actor, values.pop("unit", "").upper(), values.pop("car", "").upper(), units)
    return Fix(unit=unit, at=values.pop("at", None) or timezone.now(), **values)


def _unit(actor: Actor, name: str, car: str, units: Sequence[Unit] | None) -> Unit:
    if not name and not car:
        if actor.role != Role.OFFICER:
            raise BadInput("Give the unit or the car.")
        return own_unit(actor.serial)
    if units is None:
        units = list(units_on_duty().filter(**{"name": name} if name else {"car__iexact": car}))
    found = [unit for unit in units if (unit.name == name if name else unit.car.upper() == car)]
    if not found:
        refuse(f"{name} IS NOT LOGGED ON" if name else f"NO UNIT IS LOGGED ON IN CAR {car}")
    if len(found) > 1:
        refuse(f"CAR {car} IS IN {' AND '.join(sorted(map(str, found)))}: GIVE THE UNIT")
    require_command_of(actor, found[0])
    return found[0]
