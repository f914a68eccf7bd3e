"""Event and case numbers. The write lock keeps both series gapless."""

from datetime import datetime

from agency.actors import Actor
from agency.database import sql
from agency.errors import refuse
from agency.journal import Outcome, journalled, note, now
from agency.models import Role, Settings
from complaints.models import Counter, Event, Series, spelled
from complaints.queries import events_of_case

#: Case serials above the last are set aside for issuing by hand.
LAST_SERIAL = {Series.EVENT: 999_999, Series.CASE: 900_000}
#: A move cannot be undone, so a slip of the finger must not use up the year's numbers.
LONGEST_MOVE = 10_000


def next_number(series: Series, at: datetime | None = None) -> str:
    """`at` gives a late entry a number of the year in which it happened."""
    year = (at or now()).astimezone(Settings.current_zone()).year
    [(serial,)] = sql.execute(
        "INSERT INTO complaints_counter AS counter (series, year, last) VALUES (%s, %s, 1)"
        " ON CONFLICT (series, year) DO UPDATE SET last = counter.last + 1 RETURNING last",
        [series.value, year],
    )
    if serial > LAST_SERIAL[series]:
        refuse(f"THIS YEAR'S {series.upper()} NUMBERS ARE USED UP")
    return spelled(year, serial)


def coming_number(series: Series, at: datetime) -> str:
    """The number that would be given next."""
    year = at.astimezone(Settings.current_zone()).year
    counter = Counter.objects.filter(series=series, year=year).first()
    serial = counter.last + 1 if counter else 1
    while series == Series.CASE and events_of_case(spelled(year, serial)):
        serial += 1
    return spelled(year, serial)


@journalled
def move_numbers_forward(*, actor: Actor, series: Series, number: str) -> Outcome:
    """Make `number` the next of its series."""
    actor.require(Role.SUPERVISOR)
    coming, name = coming_number(series, now()), series.upper()
    serial = int(number[3:])
    if number[:2] != coming[:2]:
        refuse(f"THIS YEAR'S NUMBERS START WITH {coming[:2]}")
    if number < coming:
        refuse(f"THE NEXT {name} IS {coming}, AND NUMBERS NEVER GO BACK")
    if serial > (furthest := min(int(coming[3:]) + LONGEST_MOVE, LAST_SERIAL[series])):
        refuse(f"THE NEXT {name} CAN MOVE NO FURTHER THAN {coming[:3]}{furthest:06} AT ONCE")
    if number != coming:
        year = now().astimezone(Settings.current_zone()).year
        Counter.objects.update_or_create(series=series, year=year, defaults={"last": serial - 1})
        note("counter", series, was=coming, now=number)
    return Outcome(f"THE NEXT {name} IS {coming_number(series, now())}")


@journalled
def issue_case_number(*, actor: Actor, event: Event) -> Outcome:
    """Give the event the next case number that nobody recorded by hand, unless it has one."""
    while not event.case_number:
        number = next_number(Series.CASE)
        if not events_of_case(number):
            event.case_number = number
    event.save()
    return Outcome(f"OCA {event.case_number}", event)


@journalled
def record_case_number(*, actor: Actor, event: Event, number: str) -> Outcome:
    """Record a number that was issued elsewhere, or that another event already has."""
    if event.case_number not in ("", number):
        refuse(f"EVENT {event} ALREADY HAS OCA {event.case_number}")
    event.case_number = number
    event.save()
    others = " ".join(other.number for other in events_of_case(number) if other != event)
    return Outcome(f"OCA {number}" + (f", SHARED WITH {others}" if others else ""), event)
