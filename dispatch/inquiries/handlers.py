from dataclasses import dataclass, replace

from agency.actors import DISPATCHERS
from agency.journal import Outcome, writing
from agency.models import Role
from dispatch.desk import Desk, Reply, at_place, handles
from dispatch.inquiries import actions, local
from dispatch.inquiries.models import HotItem
from dispatch.inquiries.syntax import CarStop, Inquire, ListAsHot, ShowHotList, Unlist
from dispatch.units.handlers import unit_at
from dispatch.units.models import Unit


@dataclass(frozen=True)
class Searched(Desk):
    """A desk, and what the local lists said before the write lock was taken."""

    findings: local.Findings


def _search(desk: Desk, check: Inquire) -> Desk:
    actions.require_police(desk.actor, *DISPATCHERS, Role.OFFICER)
    return Searched(desk.actor, desk.number, desk.edit, local.search(check.subject, check.terms))


def _run(desk: Desk, check: Inquire, unit: Unit | None = None) -> Outcome:
    assert isinstance(desk, Searched)
    return actions.inquire(
        actor=desk.actor,
        subject=check.subject,
        terms=check.terms,
        findings=desk.findings,
        unit=unit,
    )


def _plate(stop: CarStop) -> str:
    return "/".join(filter(None, stop.check.terms.values()))


def _prepare_stop(desk: Desk, stop: CarStop) -> Desk:
    desk = at_place(desk, stop.place, VEH=_plate(stop))
    return _search(replace(desk, edit=replace(desk.edit, inquired=True)), stop.check)


@handles(Inquire, prepare=_search)
def _inquire(desk: Desk, command: Inquire) -> Reply:
    check = _run(desk, command)
    return Reply.of(check, hit=check.subject.local_hit)


@handles(CarStop, prepare=_prepare_stop)
def _car_stop(desk: Desk, command: CarStop) -> Reply:
    unit = unit_at(desk, command.unit)
    with writing(desk.actor, "stop_car"):
        stop = actions.stop_car(actor=desk.actor, unit=unit, plate=_plate(command), edit=desk.edit)
        check = _run(desk, command.check, unit)
    hit = check.subject.local_hit
    said = (check.message, stop.message) if hit else (stop.message, check.message)
    return Reply("; ".join(said), stop.subject, lines=check.lines, hit=hit)


@handles(ShowHotList, writes=False)
def _show_hot_list(desk: Desk, command: ShowHotList) -> Reply:
    actions.require_police(desk.actor, *DISPATCHERS)
    lines = local.hot_lines(HotItem.objects.all())
    return Reply(f"HOT LIST: {len(lines)}", show="lines" if lines else "", lines=lines)


@handles(ListAsHot)
def _list_as_hot(desk: Desk, command: ListAsHot) -> Reply:
    return Reply.of(actions.list_as_hot(actor=desk.actor, **vars(command)))


@handles(Unlist)
def _unlist(desk: Desk, command: Unlist) -> Reply:
    return Reply.of(actions.unlist(actor=desk.actor, **vars(command)))
