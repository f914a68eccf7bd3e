"""A status or a form field is declared once, so that a new one reaches every screen."""

import re
from pathlib import Path

from complaints.fields import FORM_FIELDS
from dispatch.language import VERBS
from dispatch.units.statuses import STATUSES, Status

FRONTEND = Path(__file__).parent.parent
#: Screens have rules of their own for these. `dispatched` is an event's state too.
RULED = {"available", "dispatched", "out", "LOC", "XST", "TYPE", "BEAT", "DPT", "CITY", "RE", "WPN"}
#: These ask for a place or an odometer.
RULED |= {"staged", "transporting", "at_destination"}


def test_each_status_has_a_row_and_each_that_units_report_has_its_verb():
    assert set(STATUSES) == set(Status)
    assert len({row.letter for row in STATUSES.values()}) == len(STATUSES)
    for status, row in STATUSES.items():
        assert set(row.likely) <= {*Status, "clear"}
        if row.reported:
            assert (VERBS[row.letter].label, bool(row.answer)) == (status.label, True)


def test_no_screen_keeps_its_own_list_of_statuses_or_fields():
    names = "|".join({*Status.values, *FORM_FIELDS} - RULED)
    named = re.compile(rf'"(?:{names})"|^ +(?:{names}):', re.MULTILINE)
    files = [*FRONTEND.glob("static/frontend/js/*/*.js"), *FRONTEND.glob("templates/*/*.html")]
    assert len(files) > 50
    assert not {file.name: found for file in files if (found := named.findall(file.read_text()))}
