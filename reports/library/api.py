"""Asking for a report, following it and downloading it."""

from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view, permission_classes
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agency.jobs import queue
from agency.models import Job
from agency.web.rest import ErrorSerializer, actor_of, allow
from reports.building.request import READERS, Ask, open_to
from reports.library import actions as library
from reports.library import publishing
from reports.rendering import FORMATS

NEWEST = 100
READER = allow(*READERS)


class ReportOptionSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    default = serializers.CharField()
    choices = serializers.ListField(child=serializers.ListField(child=serializers.CharField()))


class CatalogueSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    about = serializers.CharField()
    group = serializers.CharField()
    filters = serializers.ListField(child=serializers.CharField())
    options = ReportOptionSerializer(many=True)


class ReportAskSerializer(serializers.Serializer[Any]):
    report = serializers.CharField(max_length=50)
    filters = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()), required=False
    )
    options = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {end: serializers.DateField() for end in ("from", "to")}


class ReportRunSerializer(serializers.ModelSerializer[Any]):
    asked = ReportAskSerializer(source="params")
    state = serializers.CharField(help_text="waiting, running, done, failed or cancelled")
    downloads = serializers.SerializerMethodField()
    refused = serializers.ListField(
        child=serializers.CharField(), source="result.refused", default=list
    )

    class Meta:
        model = Job
        fields = (
            *("id", "title", "asked", "state", "stage", "fraction", "error"),
            *("created_at", "expires_at", "downloads", "refused"),
        )

    def get_downloads(self, job: Job) -> dict[str, str]:
        formats = job.result.get("formats", ())
        return {format: reverse("api-report-file", args=[job.pk, format]) for format in formats}


def _run(request: Request, uuid: UUID) -> Job:
    return get_object_or_404(library.runs(actor_of(request)), pk=uuid)


@extend_schema(summary="The reports open to you", responses=CatalogueSerializer(many=True))
@api_view(["GET"])
@permission_classes([READER])
def catalogue(request: Request) -> Response:
    return Response(CatalogueSerializer(open_to(actor_of(request)).values(), many=True).data)


class Runs(APIView):
    permission_classes = [READER]

    @extend_schema(summary=f"The newest {NEWEST} runs", responses=ReportRunSerializer(many=True))
    def get(self, request: Request) -> Response:
        newest = library.runs(actor_of(request))[:NEWEST].iterator(10)
        return Response(ReportRunSerializer(newest, many=True).data)

    @extend_schema(
        summary="Ask for a report",
        request=ReportAskSerializer,
        responses={202: ReportRunSerializer, 400: ErrorSerializer},
    )
    def post(self, request: Request) -> Response:
        (form := ReportAskSerializer(data=request.data)).is_valid(raise_exception=True)
        ask = Ask.checked(
            *map(form.validated_data.get, ("report", "from", "to", "filters", "options"))
        )
        job = library.ask_for_report(actor=actor_of(request), ask=ask).subject
        return Response(ReportRunSerializer(job).data, 202)


@extend_schema(summary="A run's progress and downloads", responses=ReportRunSerializer)
@api_view(["GET"])
@permission_classes([READER])
def run(request: Request, uuid: UUID) -> Response:
    queue.attend(job := _run(request, uuid))
    return Response(ReportRunSerializer(job).data)


@extend_schema(summary="Cancel your run", request=None, responses=ReportRunSerializer)
@api_view(["POST"])
@permission_classes([READER])
def cancel(request: Request, uuid: UUID) -> Response:
    queue.cancel(actor=actor_of(request), job=_run(request, uuid))
    return Response(ReportRunSerializer(_run(request, uuid)).data)


class AnyAccept(DefaultContentNegotiation):
    """The path names the file's format, and an error is JSON whatever was asked for."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class File(APIView):
    permission_classes = [READER]
    content_negotiation_class = AnyAccept

    @extend_schema(
        summary="Download a finished run",
        parameters=[OpenApiParameter("ending", str, "path", enum=list(FORMATS))],
        responses={(200, kind): OpenApiTypes.BINARY for kind in FORMATS.values()},
    )
    def get(self, request: Request, uuid: UUID, ending: str) -> HttpResponseBase:
        return publishing.download(actor_of(request), _run(request, uuid), ending)


urlpatterns = [
    path("reports", catalogue),
    path("report-runs", Runs.as_view()),
    path("report-runs/<uuid:uuid>", run),
    path("report-runs/<uuid:uuid>/cancel", cancel),
    path("report-runs/<uuid:uuid>/files/<slug:ending>", File.as_view(), name="api-report-file"),
]
