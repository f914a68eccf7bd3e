"""What the progress bar asks of a job, and a job's files. All are for its owner alone."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from agency.actors import actor_of
from agency.jobs import files, queue
from agency.jobs.kinds import JobKind
from agency.models import Job, JobState


def own_job(request: HttpRequest, job: UUID, *kinds: JobKind) -> Job:
    own = Job.objects.filter(owner=actor_of(request).user)
    return get_object_or_404(own.filter(kind__in=[k.name for k in kinds]) if kinds else own, pk=job)


@never_cache
@login_required
def status(request: HttpRequest, job: UUID) -> HttpResponse:
    found = own_job(request, job)
    queue.attend(found)
    if found.cancel_asked:
        stage = "Cancelling"
    elif found.state == JobState.WAITING:
        stage = (
            "Starting again, because the worker stopped" if found.attempts else "Waiting to start"
        )
    else:
        stage = found.stage or "Working"
    return JsonResponse(
        {
            "state": found.state,
            "finished": found.finished,
            "stage": stage,
            "fraction": found.fraction,
            "warning": queue.waiting_because(found),
        }
    )


@login_required
@require_POST
def cancel(request: HttpRequest, job: UUID) -> HttpResponse:
    queue.cancel(actor=actor_of(request), job=own_job(request, job))
    return HttpResponse(status=204)


@never_cache
@login_required
def download(request: HttpRequest, job: UUID, file: UUID) -> HttpResponseBase:
    done = own_job(request, job).files.filter(job__state=JobState.DONE)
    return files.download(get_object_or_404(done, pk=file))


urlpatterns = [
    path("<uuid:job>", status, name="job"),
    path("<uuid:job>/cancel", cancel, name="job-cancel"),
    path("<uuid:job>/files/<uuid:file>", download, name="job-file"),
]
