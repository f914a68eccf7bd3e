"""The code tables as the API gives them."""

from typing import Any

from rest_framework import serializers

from agency.codes.models import Disposition, EventType, MirCode


class EventTypeSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = EventType
        fields = ("code", "name", "precedence", "hazard", "dept", "search_words", "questions")


class MirCodeSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = MirCode
        fields = ("code", "name", "heading")


class DispositionSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = Disposition
        fields = ("code", "name", "issues_case")
