"""Generated lookouts, scheduled calls, tow companies and a pass-on note for the demo city."""

from datetime import time, timedelta

from agency.actors import Actor
from agency.journal import now, writing
from agency.models import Settings
from complaints.form import Edit
from dispatch.lookouts.actions import LONGEST_LIFE, post_lookout
from dispatch.passon.actions import add_to_pass_on
from dispatch.scheduled.actions import Weekly, schedule_call
from dispatch.tows.models import TowCompany

LOOKOUTS = (
    "GREEN VAN, PLATE DEMO207, LEFT A HIT AND RUN ON BEACH. GENERATED FOR THE DEMO",
    "MISSING ADULT, DEMO WALKER, 82, GRAY COAT, ON FOOT. GENERATED FOR THE DEMO",
)
#: The first two are in the telephone directory too.
TOWS = (
    ("Demo Tow North", "555-0110", ["FLATBED"]),
    ("Demo Tow South", "555-0111", ["HEAVY", "FLATBED"]),
    ("Demo Wrecker Service", "555-0130", ["HEAVY"]),
)


def load_room(actor: Actor) -> None:
    with writing(actor, "load_demo"):
        for text in LOOKOUTS:
            post_lookout(actor=actor, text=text, expires_at=now() + LONGEST_LIFE)
        for name, telephone, equipment in TOWS:
            TowCompany(name=name, telephone=telephone, equipment=equipment).save()
        add_to_pass_on(actor=actor, text="MAIN IS ONE LANE AT BEACH FOR PAVING ALL WEEK")
        later = now() + timedelta(days=2)
        weekdays = Weekly(time(7, 45), range(5), later.astimezone(Settings.current_zone()).date())
        for when, place, remark in (
            (later, "CITY HALL", "CLEAR THE LOT FOR THE STREET FAIR"),
            (weekdays, "HIGH SCHOOL", "KEEP THE BUS LANE CLEAR"),
        ):
            edit = Edit.of({"LOC": place, "TYPE": "PARK", "RE": remark})
            schedule_call(actor=actor, edit=edit, when=when)
