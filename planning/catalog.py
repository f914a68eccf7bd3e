"""The tools that there are. Each is a module of `planning.tools` that calls `tool`."""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Protocol

from planning import tools as package
from planning.inputs import Input
from reports.documents.parts import Document

GROUPS = ("Staffing", "Simulation", "Beats", "Forecasts")


class Progress(Protocol):
    """Call it often: a cancel and the time limit take effect in it."""

    def __call__(self, stage: str, fraction: float | None = None) -> None: ...


@dataclass(frozen=True)
class Finding:
    document: Document
    #: What `--json` prints, so its members are part of the interface.
    figures: Mapping[str, Any] = field(default_factory=dict)


Work = Callable[[Mapping[str, Any], Progress], Finding]
#: By input: a value from the agency's own records, and a few words on where it came from.
#: A page waits for it, so it is a quick query or two.
Suggest = Callable[[], Mapping[str, tuple[Any, str]]]


@dataclass(frozen=True)
class Tool:
    name: str
    title: str
    #: What a manager would ask.
    question: str
    group: str
    inputs: tuple[Input, ...]
    work: Work
    suggest: Suggest


_tools: dict[str, Tool] = {}


def tool(
    name: str,
    title: str,
    question: str,
    *,
    group: str,
    inputs: tuple[Input, ...],
    suggest: Suggest = dict,
) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        _tools[name] = Tool(name, title, question, group, inputs, work, suggest)
        return work

    return register


def tools() -> dict[str, Tool]:
    for module in pkgutil.iter_modules(package.__path__):
        import_module(f"{package.__name__}.{module.name}")
    return dict(sorted(_tools.items(), key=lambda item: GROUPS.index(item[1].group)))
