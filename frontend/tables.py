"""What the screens take from the tables of verbs, unit statuses and form fields."""

from dataclasses import asdict

from agency.journal.record import Json
from complaints.fields import FORM_FIELDS, ON_CAR, ON_MASK
from complaints.form import CALLER_FIELDS
from complaints.parties.particulars import SORTS
from dispatch.language import VERBS
from dispatch.units.statuses import STATUSES, Status

#: What each of the mask's one-line fields says while it is empty.
DETAILS = {name: place.hint or FORM_FIELDS[name].full_name for name, place in ON_MASK.items()}


def mask_fields() -> list[tuple[str, str, int]]:
    return [(name, DETAILS[name], place.span) for name, place in ON_MASK.items()]


def monitor_columns() -> dict[str, list[Status]]:
    """Each heading's statuses. The first, which gives it its color, is one that units report."""
    columns: dict[str, list[Status]] = {STATUSES[status].column: [] for status in Status}
    for status in sorted(Status, key=lambda status: not STATUSES[status].reported):
        columns[STATUSES[status].column].append(status)
    return columns


def for_browser() -> Json:
    """Written into the page, so that a copy opened without the server has it too."""
    return {
        "statuses": {one.value: {"name": one.label, **asdict(STATUSES[one])} for one in Status},
        "verbs": {
            name: {"label": one.label, "of_event": one.of_event, "sets_status": one.sets_status}
            for name, one in VERBS.items()
        },
        "parties": {
            letter: {
                "name": sort.name,
                "roles": sort.roles,
                "labels": {name: one.label for name, one in sort.particulars.items()},
            }
            for letter, sort in SORTS.items()
        },
        "caller_fields": CALLER_FIELDS,
        "field_names": {name: row.full_name for name, row in FORM_FIELDS.items()},
        "car_fields": [
            {"field": name, "label": on.label or FORM_FIELDS[name].full_name, "hazard": on.hazard}
            for name, on in ON_CAR.items()
        ],
    }
