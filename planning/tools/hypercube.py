from collections.abc import Mapping
from typing import Any

from planning.catalog import Finding, Progress, tool
from planning.inputs import Input
from reports.documents.parts import Bars, Column, Document, Series, Table

FILE = Input(
    "file",
    "Model",
    "file",
    help='JSON, with "service_rate" and "atoms", each of which has a "rate" and a "preference".',
)
ASSUMED = (
    "Calls come at random, and each gets the first free car on its district's list or else waits"
    " its turn. A car's beat is the districts where it is first choice. Rates are read as calls an"
    " hour."
)


@tool(
    "hypercube",
    "Cars' workloads from a file",
    "With these districts and this order of dispatch, how busy is each car?",
    group="Beats",
    inputs=(FILE,),
)
def hypercube(values: Mapping[str, Any], progress: Progress) -> Finding:
    from planning.beats import summary
    from planning.maths.hypercube import reading, service

    model = reading.read(values["file"])
    progress("Solving the model")
    served = service.of_lists(model.rates, model.preferences, model.service_rate, model.travel)
    loads = Series("Time on calls", (served.solution.workloads * 100).tolist())
    chart = Bars("Each car's time on calls", model.units, [loads], "% of the time")
    columns = [
        Column("district", "District"),
        Column("beat", "First choice"),
        Column("calls_an_hour", "Calls an hour", "number"),
        Column("cross_beat", "Taken by another car", "percent"),
        Column("travel", "Mean drive", "seconds"),
    ][: 4 if model.travel is None else 5]
    by_district = (
        model.atoms,
        [model.units[at] for at in served.beat],
        model.rates,
        served.crossing_by_atom * 100,
        served.travel_by_atom,
    )
    tables = [
        summary.cars_table("cars", "Each car", model.units, served, charts=[chart], note=ASSUMED),
        Table(
            "districts",
            "Each district",
            columns,
            summary.rows(columns, *by_district[: len(columns)]),
        ),
    ]
    sentences = [f"In this model, {summary.workloads(model.units, served)}."]
    if model.rates.any():
        sentences.append(summary.effects(served))
    return Finding(
        Document("Cars' workloads", tables, {"Method": summary.method([served])}, sentences),
        summary.figures(model.units, model.atoms, served),
    )
