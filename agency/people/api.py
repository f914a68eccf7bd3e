"""Who the caller is."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from agency.people.models import User


class MeSerializer(serializers.ModelSerializer[Any]):
    class Meta:
        model = User
        fields = ("username", "serial", "role", "dept")


@extend_schema(summary="The signed-in user", responses=MeSerializer)
@api_view(["GET"])
def me(request: Request) -> Response:
    return Response(MeSerializer(request.user).data)


urlpatterns = [path("me", me)]
