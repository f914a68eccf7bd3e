"""Reports that run by themselves."""

from datetime import datetime, timedelta

from agency import journal
from agency.actors import Actor
from agency.errors import BadInput, Denied, refuse
from agency.models import Role, Settings
from reports.building.catalog import reports
from reports.building.periods import PERIODS, days_of
from reports.building.request import Ask, open_to
from reports.library import actions as library
from reports.schedules.models import Every, Schedule

MOST_SCHEDULES = 100
#: After a longer outage, the runs that were due before this are passed over.
CAUGHT_UP = timedelta(days=62)
DAYS = {"day": 1, "week": 7, "month": 31}


@journal.journalled
def add_schedule(
    *, actor: Actor, ask: Ask, period: str, every: str, day: int, hour: int
) -> journal.Outcome:
    """The ask gives the report, filters and options. Each run works out its own days."""
    ask.require(actor)
    if period not in PERIODS or every not in Every.values:
        raise BadInput("Choose a period, and how often.")
    if not (1 <= day <= DAYS[every] and 0 <= hour <= 23):
        raise BadInput(f"The day must be from 1 to {DAYS[every]}, and the hour from 0 to 23.")
    saved = ask.as_json()
    wanted = {name: saved[name] for name in ("report", "filters", "options")}
    wanted |= {"period": period, "every": every, "day": day, "hour": hour}
    if not (schedule := Schedule.objects.filter(**wanted).first()):
        if Schedule.objects.count() >= MOST_SCHEDULES:
            refuse(f"There are {MOST_SCHEDULES} schedules already. Remove one first.")
        schedule, zone = Schedule(made_by=actor.name, **wanted), Settings.current().zone
        schedule.next_day = schedule.day_from(journal.now().astimezone(zone).date())
        if schedule.due_at(zone) <= journal.now():
            schedule.advance()
        schedule.save()
    return journal.Outcome(f"Scheduled: {ask.report.title}. {schedule}.", schedule)


def may_remove(actor: Actor, schedule: Schedule) -> bool:
    return actor.has_role(Role.MANAGER) or schedule.made_by == actor.name


def schedules(actor: Actor) -> list[Schedule]:
    names, every = open_to(actor), actor.has_role(Role.MANAGER)
    return [one for one in Schedule.objects.all() if every or one.report in names]


@journal.journalled
def remove_schedule(*, actor: Actor, schedule: Schedule) -> journal.Outcome:
    if not may_remove(actor, schedule):
        raise Denied("Only a manager, or whoever made a schedule, can remove it.")
    schedule.delete()
    return journal.Outcome("The schedule is removed. Its runs stay in the library.")


def run_due(now: datetime) -> None:
    """A run and its schedule's step forward are one transaction, so each happens exactly once."""
    zone, actor = Settings.current().zone, Actor.system("schedule")
    for pk in [one.pk for one in Schedule.objects.all() if one.due_at(zone) <= now]:
        with journal.writing(actor, "run_schedule"):
            for schedule in Schedule.objects.filter(pk=pk):
                while (due := schedule.due_at(zone)) <= now:
                    if now - due <= CAUGHT_UP:
                        _start(actor, schedule)
                    schedule.advance()
                schedule.save()


def next_ask(schedule: Schedule) -> Ask:
    """Unchecked: the job checks it, so a schedule that no longer fits shows as a failed run."""
    days = days_of(schedule.period, schedule.next_day)
    return Ask(schedule.report, *days, schedule.filters, schedule.options)


def title_of(schedule: Schedule) -> str:
    return known.title if (known := reports().get(schedule.report)) else schedule.report


def _start(actor: Actor, schedule: Schedule) -> None:
    key = f"schedule:{schedule.pk}:{schedule.next_day}"
    library.submit(actor, title_of(schedule), next_ask(schedule), key)
