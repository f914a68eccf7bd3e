"""The geofile's jobs. Each imports its GIS libraries when it runs, so only a worker loads them."""

from datetime import timedelta
from typing import Any

from celery import shared_task

from addressing.actions import changing_geofile, frame
from addressing.lists.actions import tell_sweepers
from agency.actors import Actor
from agency.jobs.files import UPLOADS_KEPT
from agency.jobs.kinds import JobKind, register
from agency.jobs.queue import submit
from agency.jobs.runs import Run
from agency.jobs.threads import at_most
from agency.models import Job, JobState, Role

FINDINGS_SHOWN = 100


def _preview(run: Run) -> dict[str, Any]:
    from addressing.uploads import preview

    return preview(run)


def _import(run: Run) -> dict[str, Any]:
    from addressing.uploads import load

    return load(run)


def _quality(run: Run) -> dict[str, Any]:
    from addressing.quality import CHECKS, as_csv

    run.actor.require(Role.ADMIN)
    found = {}
    for done, (title, check) in enumerate(CHECKS.items()):
        run.progress(title, done / len(CHECKS))
        found[title] = list(check())
    run.attach("geofile-quality.csv", "text/csv; charset=utf-8", as_csv(found).encode("utf-8-sig"))
    return {
        "checks": [
            {
                "title": title,
                "count": len(all_),
                "first": [f._asdict() for f in all_[:FINDINGS_SHOWN]],
            }
            for title, all_ in found.items()
        ]
    }


def _network(run: Run) -> dict[str, Any]:
    from addressing.imports.network import derive_network

    with changing_geofile():
        derive_network(run.params["city"])
    return {}


PREVIEW = register(JobKind("import.preview", _preview, timedelta(hours=1), kept=UPLOADS_KEPT))
IMPORT = register(JobKind("import.load", _import, timedelta(hours=1), kept=UPLOADS_KEPT))
QUALITY = register(JobKind("geofile.quality", _quality, timedelta(minutes=30)))
NETWORK = register(JobKind("geofile.network", _network, timedelta(hours=1), most_attempts=3))


@shared_task
@at_most(1)
def check_lists() -> None:
    frame.check_lists()


@shared_task
@at_most(1)
def check_flags() -> None:
    tell_sweepers()


def redraw_network(city: str) -> None:
    """Have cross streets and geo-references worked out again. Call it under the geofile's lock."""
    if not Job.objects.filter(
        kind=NETWORK.name, state=JobState.WAITING, params__city=city
    ).exists():
        title = "Work out cross streets and geo-references"
        submit(NETWORK, actor=Actor.system("geofile"), title=title, params={"city": city})
