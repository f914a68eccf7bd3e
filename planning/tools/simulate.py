"""A scenario played out alone, swept over staff or calls, or beside others."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from agency.errors import BadInput
from planning.catalog import Finding, Progress, tool
from planning.examples import EXAMPLES, example
from planning.inputs import SEED, Input
from planning.simulation.inputs import RUNS, listed
from reports.documents.parts import LINKS, Column, Document, Table

if TYPE_CHECKING:
    from planning.maths.simulation.scenario import Scenario

VARIED = {
    "cars": "cars a division",
    "scooters": "scooters a division",
    "group_1": "Group I operators",
    "group_2": "Group II operators",
    "operators": "operators",
    "car_dispatchers": "car dispatchers",
    "ambulance_dispatchers": "ambulance dispatchers",
    "calls_per_hour": "calls an hour",
}
TO_EDIT = "To write a scenario, start from an example. Each result links to the example files."
SLOTS = ("first", "second", "third", "fourth")


@tool(
    "simulate",
    "Simulate a scenario",
    "How long would calls wait, and how busy would we be, with these people and cars?",
    group="Simulation",
    inputs=(
        Input("file", "Scenario file", "file", optional=True, help=TO_EDIT),
        Input(
            "example",
            "Example",
            "choice",
            optional=True,
            choices=tuple(EXAMPLES.items()),
            help="Choose an example instead of a file. If you give neither, the dispatch and"
            " field response example runs.",
        ),
        Input(
            "vary",
            "What to vary",
            "choice",
            optional=True,
            choices=tuple((key, noun[0].upper() + noun[1:]) for key, noun in VARIED.items()),
            help="Choose an input to try at several levels, side by side.",
        ),
        Input(
            "levels",
            "Levels to try",
            "text",
            optional=True,
            help="Give up to 12 levels, such as 35, 50, 65, 80, 100.",
        ),
        RUNS,
        SEED,
    ),
)
def simulate(given: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.maths.simulation.scenario import read

    key, levels = given["vary"], listed(given["levels"], Input("levels", "A level"))
    if bool(key) != bool(levels):
        raise BadInput("Give both what to vary (--vary) and the levels to try (--levels).")
    scenario = read(
        example(given["example"] or "field") if _wants_example(given) else given["file"]
    )
    named = [(f"{level:g} {VARIED[key]}", scenario.varied(key, level)) for level in levels]
    return _finding(scenario.title, named or [(scenario.title, scenario)], given, progress)


def _wants_example(given: Mapping[str, Any]) -> bool:
    if given["file"] and given["example"]:
        raise BadInput("Give a scenario file or choose an example, not both.")
    return not given["file"]


@tool(
    "compare-scenarios",
    "Compare scenarios",
    "Which of these arrangements serves callers best?",
    group="Simulation",
    inputs=(
        Input("example", "Example", "choice", optional=True, choices=tuple(EXAMPLES.items())),
        *(Input(slot, f"{slot.title()} scenario file", "file", optional=True) for slot in SLOTS),
        RUNS,
        SEED,
    ),
)
def compare(given: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.maths.simulation.scenario import read

    scenarios = [read(example(given["example"]))] if given["example"] else []
    for slot in filter(given.get, SLOTS):
        try:
            scenarios.append(read(given[slot]))
        except BadInput as error:
            raise BadInput(f"In the {slot} file: {error}") from None
    if len(scenarios) < 2:
        raise BadInput("Give two scenarios or more: files, or an example and a file.")
    named = [(f"{n}. {one.title}", one) for n, one in enumerate(scenarios, 1)]
    return _finding("Scenarios side by side", named, given, progress)


def _finding(
    title: str, named: list[tuple[str, "Scenario"]], given: Mapping[str, Any], progress: Progress
) -> Finding:
    from planning.maths.simulation.replicate import replicate
    from planning.simulation import outcomes

    labels, scenarios = zip(*named, strict=True)
    found = replicate(scenarios, given["runs"], given["seed"], progress)
    results = list(zip(labels, found, strict=True))
    if len(found) > 1:
        summary, tables = outcomes.changes(results), outcomes.side_by_side(results)
    elif found[0].overload:
        raise BadInput(found[0].overload)
    else:
        summary, tables = outcomes.verdict(found[0]), outcomes.detail(found[0])
    caveat, assumed = outcomes.assumptions(results)
    spans = (f"{one.hours:g} h, after {one.warm_up:g} h to warm up" for one in scenarios)
    facts = {"Each run": "; ".join(dict.fromkeys(spans))}
    if sources := "; ".join(dict.fromkeys(one.source for one in scenarios if one.source)):
        facts["Source"] = sources
    figures = [{"name": label, **outcomes.figures(one)} for label, one in results]
    document = Document(title, [*tables, *assumed, _examples()], facts, summary + caveat)
    return Finding(document, {"scenarios": figures})


def _examples() -> Table:
    rows = [
        {"file": f"{name}.toml", "title": title, LINKS: {"file": f"/planning/examples/{name}.toml"}}
        for name, title in EXAMPLES.items()
    ]
    columns = (Column("file", "File"), Column("title", "Scenario", width=3))
    note = "Save one, change it in a text editor, and give it as the scenario file."
    return Table("examples", "Examples to edit", columns, rows, note=note)
