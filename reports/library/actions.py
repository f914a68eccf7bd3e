"""Reports as jobs: asking for one, and the runs that are kept."""

from datetime import timedelta
from typing import Any

from django.db.models import QuerySet

from agency import journal
from agency.actors import Actor
from agency.jobs import queue
from agency.jobs.kinds import JobKind, register
from agency.jobs.runs import Run
from agency.models import Job
from reports.building import engine
from reports.building.request import Ask, open_to
from reports.library.publishing import publish


def _run(run: Run) -> dict[str, Any]:
    ask = Ask.from_json(run.params)
    ask.require(run.actor)
    with engine.build(ask, run.progress) as document:
        return publish(run, document, f"{ask.name}-{ask.first}-to-{ask.last}")


REPORT = register(
    JobKind("reports.report", _run, time_limit=timedelta(hours=1), kept=timedelta(days=90))
)


@journal.journalled
def ask_for_report(*, actor: Actor, ask: Ask, key: str | None = None) -> journal.Outcome:
    """Asking twice with one key makes one run."""
    ask.require(actor)
    job = submit(actor, ask.report.title, ask, key)
    return journal.Outcome(f"ASKED FOR: {ask.name} {ask.first} TO {ask.last}", job)


def submit(actor: Actor, title: str, ask: Ask, key: str | None) -> Job:
    params = ask.as_json() | {"narrowing": ask.narrowing}
    job = queue.submit(REPORT, actor=actor, title=title, params=params, key=key)
    journal.note("report", str(job.pk), **params)
    return job


def runs(actor: Actor) -> QuerySet[Job]:
    """Everyone's runs of the reports that are open to the actor, newest first."""
    kept = Job.objects.filter(kind=REPORT.name, params__report__in=list(open_to(actor)))
    return kept.select_related("owner").order_by("-created_at")
