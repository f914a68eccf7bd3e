"""The base map, and the location at a point of it."""

import gzip
from typing import Any

from django.http import HttpResponse
from django.utils.cache import get_conditional_response
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from addressing.roads.current import NotReady, current_network
from addressing.roads.naming import FARTHEST_M, nearest_location
from addressing.rules.distances import feet_or_miles
from agency.errors import refuse
from agency.web.rest import ErrorSerializer, NumberField


class PointSerializer(serializers.Serializer[Any]):
    lat = NumberField(min_value=-90, max_value=90)
    lon = NumberField(min_value=-180, max_value=180)


class NearestSerializer(PointSerializer):
    text = serializers.CharField(help_text="Verifies to this place when it is typed as LOC")
    beat = serializers.CharField(allow_blank=True)
    metres = serializers.IntegerField(help_text="Meters from the point that was asked about")


@extend_schema(
    summary="Streets and districts, to draw a map from",
    responses={200: OpenApiTypes.OBJECT, 304: None, 503: ErrorSerializer},
)
@api_view(["GET"])
def basemap(request: Request) -> HttpResponse:
    if not (network := current_network(patience=4)):
        raise NotReady
    tag = f'W/"{network.revision}"'
    headers = {"ETag": tag, "Cache-Control": "private, no-cache", "Vary": "Accept-Encoding"}
    body = network.basemap
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers["Content-Encoding"] = "gzip"
    else:
        body = gzip.decompress(body)
    response = HttpResponse(body, content_type="application/json", headers=headers)
    return get_conditional_response(request, tag, response=response) or response


@extend_schema(
    summary="The address or corner nearest to a point",
    parameters=[PointSerializer],
    responses={200: NearestSerializer, 409: ErrorSerializer, 503: ErrorSerializer},
)
@api_view(["GET"])
def nearest(request: Request) -> Response:
    form = PointSerializer(data=request.query_params)
    form.is_valid(raise_exception=True)
    found = nearest_location((form.validated_data["lon"], form.validated_data["lat"]))
    reach = feet_or_miles(FARTHEST_M)
    place, meters = found or refuse(f"NO ADDRESS OR CORNER OF THE CITY WITHIN {reach}")
    where = {"lat": place.lat, "lon": place.lon, "metres": round(meters)}
    return Response({"text": place.label, "beat": place.beat} | where)
