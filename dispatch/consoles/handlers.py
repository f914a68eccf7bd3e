from agency.actors import DISPATCHERS
from agency.alerts.actions import acknowledge_alert
from agency.areas.actions import log_off, log_on
from agency.areas.queries import area_named
from agency.errors import refuse
from agency.models import Area
from complaints.queries import event_summary
from dispatch.consoles.models import SummaryPage
from dispatch.consoles.syntax import AcknowledgeAlert, Help, LogOff, LogOn, NextPage, Summary
from dispatch.desk import Desk, Reply, handles
from dispatch.duty.actions import log_off_unit
from dispatch.language.grammar import verbs_of
from dispatch.passon.queries import pass_on_note
from dispatch.units.queries import unit_summary, units_on_duty
from dispatch.units.rows import unit_row

PAGE_ROWS = 100


@handles(LogOn, seated=False)
def _log_on(desk: Desk, command: LogOn) -> Reply:
    outcome = log_on(actor=desk.actor, serial=command.serial, area=area_named(command.area))
    return Reply.of(outcome, lines=pass_on_note())


@handles(LogOff)
def _log_off(desk: Desk, command: LogOff) -> Reply:
    if area := Area.objects.filter(name=command.name).first():
        return Reply.of(log_off(actor=desk.actor, area=area))
    unit = units_on_duty().filter(name=command.name).first()
    if unit is None:
        desk.actor.require(*DISPATCHERS)
        refuse(f"{command.name} IS NO AREA, AND NO UNIT THAT IS LOGGED ON")
    return Reply.of(log_off_unit(actor=desk.actor, unit=unit))


@handles(Summary, writes=False)
def _summary(desk: Desk, command: Summary) -> Reply:
    return _page(desk, SummaryPage(subject=command.subject, area=command.area, page=1))


@handles(NextPage, writes=False)
def _next_page(desk: Desk, command: NextPage) -> Reply:
    last = SummaryPage.objects.filter(user=desk.actor.user).first()
    if last is None or command.subject not in (None, last.subject):
        return _page(desk, SummaryPage(subject=command.subject or "events", page=1))
    last.page += 1
    return _page(desk, last)


@handles(Help, writes=False, seated=False)
def _help(desk: Desk, command: Help) -> Reply:
    verbs = verbs_of(desk.actor.role)
    width = max(len(verb.syntax) for verb in verbs)
    lines = [f"{verb.syntax:{width}}  {verb.help}" for verb in verbs]
    return Reply(" ".join(verb.name for verb in verbs), show="lines", lines=lines)


def _page(desk: Desk, at: SummaryPage) -> Reply:
    areas = [area_named(at.area)] if at.area else desk.actor.areas
    events = event_summary(areas) if at.subject == "events" else []
    units = unit_summary(areas) if at.subject == "units" else []
    assert desk.actor.user
    at.user = desk.actor.user
    SummaryPage.objects.bulk_create(
        [at],
        update_conflicts=True,
        unique_fields=["user"],
        update_fields=["subject", "area", "page"],
    )
    total = len(events) + len(units)
    pages = max(1, -(-total // PAGE_ROWS))
    message = f"{at.subject.upper()} {' '.join(map(str, areas))}: {total}"
    if at.page > pages:
        message = "END OF SUMMARY"
    elif pages > 1:
        message += f", PAGE {at.page} OF {pages}"
    rows = slice((at.page - 1) * PAGE_ROWS, at.page * PAGE_ROWS)
    if at.subject == "units":
        return Reply(message, show="units", units=[unit_row(unit) for unit in units[rows]])
    return Reply(message, show="events", events=events[rows])


@handles(AcknowledgeAlert, seated=False)
def _acknowledge_alert(desk: Desk, command: AcknowledgeAlert) -> Reply:
    return Reply.of(acknowledge_alert(actor=desk.actor, key=command.key))
