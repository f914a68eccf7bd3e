"""A call sign's past: its events, and its statuses and notes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from agency.models import Settings
from complaints.models import Event
from dispatch.history import unit_words
from dispatch.history.readers import Reader
from dispatch.history.steps import Line, Step, read_steps
from dispatch.history.story import told
from dispatch.units.clearing import is_downtime
from dispatch.units.models import Assignment, Unit

MOST_TOURS = 100
MOST_LINES = 200
REACH = timedelta(hours=24)


def tours_of(name: str) -> list[Unit]:
    """The latest first."""
    return list(Unit.objects.filter(name=name).order_by("-logged_on_at", "-id")[:MOST_TOURS])


def events_worked(tours: Sequence[Unit], most: int) -> list[Event]:
    """The latest that it was sent to comes first."""
    jobs = Assignment.objects.filter(unit__in=tours).order_by("-dispatched_at", "-id")
    numbers = list(dict.fromkeys(jobs.values_list("event", flat=True)))[:most]
    events = Event.objects.in_bulk(numbers)
    return [events[number] for number in numbers]


def unit_history(tours: Sequence[Unit], reader: Reader) -> list[str]:
    """Newest first."""
    name, end = tours[0].name, max(tour.logged_off_at or timezone.now() for tour in tours)
    steps = read_steps(Q(subjects__contains=[f"unit:{name}"], at__range=(end - REACH, end)))
    keys = {key for step in steps for key in (*step.new("assignment"), *step.edits("assignment"))}
    rows = Assignment.objects.filter(pk__in=keys, unit_name=name).select_related("event")
    jobs, zone = {str(row.pk): row for row in rows}, Settings.current_zone()
    lines = [
        (line.at or step.at, step.who, text)
        for step in steps
        for line in _lines(name, step, jobs)
        if (text := reader.text(line))
    ]
    newest = sorted(lines, key=lambda line: line[0])[::-1][:MOST_LINES]
    return [f"{at.astimezone(zone):%m-%d %H:%M:%S} {who} {text}" for at, who, text in newest]


def _lines(name: str, step: Step, jobs: Mapping[str, Assignment]) -> Iterator[Line]:
    edits, on_events = step.edits("unit").get(name, {}), list(_on_events(step, jobs))
    if "logged_off_at" in edits:
        yield Line("unit", f"{name} LOGGED OFF")
    if tour := step.new("unit").get(name):
        yield Line("unit", f"{name} LOGGED ON TO {tour['area_id']}: {' '.join(tour['officers'])}")
    yield from on_events
    # A transport's note is filed under its event.
    notes = [facts for _, _, facts in step.notes if facts.get("about") == "transport"]
    yield from unit_words.progress(name, edits, with_status=not on_events, transport=bool(notes))
    yield from unit_words.emergency(name, edits)
    yield from (told(facts) for facts in notes)
    for facts in step.noted("unit", name):
        if "told" in facts:
            yield told(facts)._replace(text=f"NOTE: {facts['told']}")


def _on_events(step: Step, jobs: Mapping[str, Assignment]) -> Iterator[Line]:
    def naming(line: Line, job: Assignment) -> Line:
        return line._replace(text=f"{line.text}, EVENT {job.event_id} {job.event.marked_type}")

    for key, edits in step.edits("assignment").items():
        if key in jobs and "ended_at" in edits:
            yield naming(unit_words.leaving(jobs[key]), jobs[key])
    for key, added in step.new("assignment").items():
        if job := jobs.get(key):
            lines = unit_words.joining(added, job, downtime=is_downtime(job.event))
            yield from (naming(line, job) for line in lines)
