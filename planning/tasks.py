"""A tool's run as a job."""

from datetime import timedelta
from typing import Any

from agency.jobs.kinds import JobKind, register
from agency.jobs.runs import Run
from agency.models import Role
from planning import running
from planning.catalog import tools
from reports.library.publishing import publish

PLANNERS = (Role.MANAGER, Role.SUPERVISOR)


def _run(run: Run) -> dict[str, Any]:
    run.actor.require(*PLANNERS)
    tool = tools()[run.params["tool"]]
    finding = running.run(tool, run.params["typed"], run.progress)
    return publish(run, finding.document, tool.name)


PLAN = register(
    JobKind("planning.plan", _run, time_limit=timedelta(minutes=20), kept=timedelta(days=90))
)
