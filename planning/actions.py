"""Asking for a tool's run."""

from collections.abc import Mapping

from agency.actors import Actor
from agency.jobs import queue
from agency.journal import Outcome, journalled, note
from planning.catalog import Tool
from planning.tasks import PLAN, PLANNERS


@journalled
def ask_for_plan(*, actor: Actor, tool: Tool, typed: Mapping[str, str], key: str) -> Outcome:
    actor.require(*PLANNERS)
    params = {"tool": tool.name, "typed": dict(typed)}
    job = queue.submit(PLAN, actor=actor, title=tool.title, params=params, key=key)
    note("plan", str(job.pk), tool=tool.name)
    return Outcome(f"ASKED FOR: {tool.name}", job)
