"""Verification and type-ahead, for any signed-in role."""

from dataclasses import asdict
from typing import Any, get_args

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from addressing.lists.search import shown_to
from addressing.location import Kind, LocationJson
from addressing.roads import api as roads
from addressing.rules.entry import MAX_LENGTH, mask_line
from addressing.verification import complete, verify
from agency.models import Dept
from agency.web.rest import ErrorSerializer, actor_of
from agency.web.shapes import serializer_of

_MASK = ("number", "street", "cross", "apt")


def _typed() -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=MAX_LENGTH)


def _text(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(allow_blank=True, help_text=help_text)


class EntrySerializer(serializers.Serializer[Any]):
    """Either `text`, or the mask's boxes."""

    text = _typed()
    number = _typed()
    street = _typed()
    cross = _typed()
    apt = _typed()
    dept = _typed()
    city = _typed()

    def validate_dept(self, dept: str) -> str:
        if dept and dept.upper() not in Dept.values:
            raise serializers.ValidationError("Give P, F or C.")
        return dept

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        if "text" not in attrs and "street" not in attrs:
            raise serializers.ValidationError("Give text, or the mask's number and street.")
        if attrs.get("text") and any(attrs.get(box) for box in _MASK):
            raise serializers.ValidationError("Give text or the mask's fields, not both.")
        return attrs


LocationSerializer = serializer_of(LocationJson)


class PartialEntrySerializer(serializers.Serializer[Any]):
    text = serializers.CharField(allow_blank=True, max_length=MAX_LENGTH)
    city = _typed()


class CompletionSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(help_text="What to put in the field")
    kind = serializers.CharField(help_text=", ".join((*get_args(Kind), "street")))
    hint = _text("A town, the cross streets or a place's address")


class CompletionsSerializer(serializers.Serializer[Any]):
    suggestions = CompletionSerializer(many=True)


class VerifyView(APIView):
    @extend_schema(
        summary="Verify a location",
        request=EntrySerializer,
        responses={200: LocationSerializer, 400: ErrorSerializer},
    )
    def post(self, request: Request) -> Response:
        form = EntrySerializer(data=request.data)
        form.is_valid(raise_exception=True)
        typed = form.validated_data
        text = typed.get("text") or mask_line(**{box: typed.get(box, "") for box in _MASK})
        location = verify(text, dept=typed.get("dept", ""), city=typed.get("city", ""))
        return Response(shown_to(actor_of(request).dept, location.as_json()))


class CompleteView(APIView):
    @extend_schema(
        summary="Complete a partly typed location",
        parameters=[PartialEntrySerializer],
        responses={200: CompletionsSerializer, 400: ErrorSerializer},
    )
    def get(self, request: Request) -> Response:
        form = PartialEntrySerializer(data=request.query_params)
        form.is_valid(raise_exception=True)
        found = complete(form.validated_data["text"], city=form.validated_data.get("city", ""))
        return Response({"suggestions": [asdict(completion) for completion in found]})


urlpatterns = [
    path("locations/verify", VerifyView.as_view()),
    path("locations/complete", CompleteView.as_view()),
    path("locations/nearest", roads.nearest),
    path("map", roads.basemap),
]
