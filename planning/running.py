"""Runs a tool on what was typed, the same way for the command and the page."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from agency.errors import BadInput
from agency.models import Settings
from planning.catalog import Finding, Progress, Tool
from reports.building.wording import prepared
from reports.calls import mirror


def run(tool: Tool, typed: Mapping[str, str], progress: Progress) -> Finding:
    """An input that was left empty comes from the agency's records, else from its default."""
    given = {one.name: one.read(text) for one in tool.inputs if (text := typed.get(one.name))}
    progress("Reading the latest events")
    mirror.refresh()
    suggested = tool.suggest()
    values: dict[str, Any] = {}
    facts = {}
    for one in tool.inputs:
        offered, source = suggested.get(one.name, (one.default, "assumed"))
        value = values[one.name] = given.get(one.name, offered)
        if value is None and not one.optional:
            raise BadInput(f"{one.label} is needed ({one.flag}), and the records do not give it.")
        if value is not None:
            # The page sends back what it was filled in with, so being typed does not make it known.
            chosen = (
                value != offered or one.technical or (source == "assumed" and one.kind == "choice")
            )
            facts[one.label] = one.shown(value) + ("" if chosen else f" ({source})")
    finding = tool.work(values, progress)
    facts |= {**finding.document.facts, **prepared(Settings.current().zone)}
    return replace(finding, document=replace(finding.document, facts=facts))
