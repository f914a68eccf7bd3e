"""A tool's run as a job."""

from datetime import timedelta
from typing import Any

from agency import jobs
from agency.models import Role
from planning import running
from planning.catalogue import tools
from reports.publishing import publish

PLANNERS = (Role.MANAGER, Role.SUPERVISOR)


def _run(run: jobs.Run) -> dict[str, Any]:
    run.actor.require(*PLANNERS)
    tool = tools()[run.params["tool"]]
    finding = running.run(tool, run.params["typed"], run.progress)
    return publish(run, finding.document, tool.name)


PLAN = jobs.register(
    jobs.JobKind("planning.plan", _run, time_limit=timedelta(minutes=20), kept=timedelta(days=90))
)
