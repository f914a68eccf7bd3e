"""No call waits at an empty chair: silent consoles, and radio areas that nobody holds."""

from agency.actors import Actor
from agency.alerts.actions import raise_alert
from agency.areas.actions import mark_silent, mark_staffed
from agency.journal import Outcome, announce, journalled
from agency.models import Area, AreaKind, Settings, Vacancy
from complaints.models import OPEN, State


def is_due(area: Area, clock: float, settings: Settings) -> bool:
    return area.silent != _is_silent(area, clock, settings) or bool(_step(area, clock, settings))


@journalled
def review_areas(*, actor: Actor, clock: float) -> Outcome:
    """Apply whatever the service clock has made due."""
    settings = Settings.current()
    done = []
    for name in Area.objects.values_list("name", flat=True):
        # Read one by one: settling one area's cover rewrites the others.
        area = Area.objects.get(name=name)
        if area.silent != _is_silent(area, clock, settings):
            if area.silent:
                mark_staffed(area)
            else:
                mark_silent(area, clock)
            done.append(f"{area} {'SILENT' if area.silent else 'RESUMED'}")
        elif step := _step(area, clock, settings):
            _apply(area, step)
            done.append(f"{area} {step.upper()}")
    return Outcome(", ".join(done))


def _is_silent(area: Area, clock: float, settings: Settings) -> bool:
    return area.heard_at is not None and clock - area.heard_at >= settings.silence_seconds


def _step(area: Area, clock: float, settings: Settings) -> Vacancy | None:
    if area.kind != AreaKind.RADIO or area.vacant_since is None:
        return None
    vacant = clock - area.vacant_since
    if vacant >= settings.collapse_seconds and area.vacancy != Vacancy.COLLAPSED:
        return Vacancy.COLLAPSED
    if vacant >= settings.warning_seconds and not area.vacancy:
        return Vacancy.WARNED
    return None


def _apply(area: Area, step: Vacancy) -> None:
    area.vacancy = step
    area.save()
    if step == Vacancy.WARNED:
        announce(f"AREA {area} HAS NO OPERATOR AND WILL COLLAPSE", alert=True)
        return
    for event in area.events.filter(OPEN, state=State.QUEUED):
        event.state = State.WAITING
        event.alert_to(f"NOT YET SEEN: {area} COLLAPSED")
        event.save()
    cover = f", COVERED BY {' '.join(area.covered_by)}" if area.covered_by else ""
    announce(f"AREA {area} HAS COLLAPSED{cover}", alert=True)
    raise_alert(f"AREA {area} HAS COLLAPSED{cover}", topic=f"collapse:{area}")
