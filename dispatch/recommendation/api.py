from typing import Any, get_args

from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.actors import DISPATCHERS
from agency.web.rest import ErrorSerializer, allow
from complaints.queries import event_numbered
from dispatch.recommendation.choosing import recommend
from dispatch.recommendation.ranking import Basis


class CandidateSerializer(s.Serializer[Any]):
    unit = s.CharField()
    reason = s.CharField()
    basis = s.CharField(help_text=", ".join(get_args(Basis)))
    seconds = s.IntegerField(allow_null=True, help_text="Travel time, where the unit has a fix")


class RecommendationSerializer(s.Serializer[Any]):
    event = s.CharField(source="event.number")
    units = CandidateSerializer(many=True)
    others = CandidateSerializer(many=True, help_text="The next nearest")
    busy = CandidateSerializer(many=True, help_text="Nearer cars that could be pre-empted")
    needs = s.CharField()
    short = s.CharField(allow_blank=True, help_text="What the available units cannot supply")
    command = s.CharField(allow_blank=True, help_text="The line that sends these units")


@extend_schema(
    summary="The units to send to an event, with reasons",
    responses={200: RecommendationSerializer, 409: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(*DISPATCHERS)])
def recommendation(request: Request, number: str) -> Response:
    body = RecommendationSerializer(recommend(event_numbered(number))).data
    return Response(body, headers={"Cache-Control": "no-store"})
