"""The page, charts and downloads of any job that ends with `reports.library.publishing.publish`."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import URLPattern, path

from agency.actors import Actor, actor_of
from agency.jobs import files, queue
from agency.models import Job
from frontend.pages import page
from reports.library import publishing


def result_routes(
    prefix: str,
    name: str,
    *,
    guard: str,
    runs: Callable[[Actor], QuerySet[Job]],
    template: str = "frontend/reports/result.html",
    context: Callable[[Job], dict[str, Any]] = lambda job: {},
) -> list[URLPattern]:
    """`name` is the page's route, `guard` a route of `PAGES`, and `runs` what an actor may see."""

    def found(request: HttpRequest, job: UUID) -> Job:
        return get_object_or_404(runs(actor_of(request)), pk=job)

    @page(guard)
    def result(request: HttpRequest, job: UUID) -> HttpResponse:
        queue.attend(run := found(request, job))
        routes = {"chart_route": f"{name}-chart", "file_route": f"{name}-file"}
        return render(request, template, {"job": run, **routes, **context(run)})

    @page(guard)
    def chart(request: HttpRequest, job: UUID, number: int) -> HttpResponse:
        file = get_object_or_404(found(request, job).files, name=f"{number}.png")
        return HttpResponse(b"".join(files.chunks(file)), file.content_type)

    @page(guard)
    def download(request: HttpRequest, job: UUID, format: str) -> Any:
        return publishing.download(actor_of(request), found(request, job), format)

    return [
        path(f"{prefix}/<uuid:job>", result, name=name),
        path(f"{prefix}/<uuid:job>/charts/<int:number>", chart, name=f"{name}-chart"),
        path(f"{prefix}/<uuid:job>/files/<slug:format>", download, name=f"{name}-file"),
    ]
