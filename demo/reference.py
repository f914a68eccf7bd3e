"""Generated reference files and a hot list for the demo city. No name in them is a person's."""

from agency.actors import Actor
from agency.journal import writing
from agency.models import Area, Dept, EventType
from dispatch.inquiries.actions import list_as_hot
from dispatch.models import Listing, Person, RosterLine, Vehicle
from dispatch.reference.models import Condition
from dispatch.reference.spelling import DAYS, phrases
from dispatch.units.queries import units_on_duty

LANGUAGES = ("SPANISH", "", "", "VIETNAMESE", "", "SPANISH, SIGN LANGUAGE", "")
SKILLS = ("", "CRISIS TEAM", "", "", "DRUG RECOGNITION", "NEGOTIATOR")
#: The second watch's cars that are not in order, by their place in it.
FAULTS = {1: (Condition.FAULTY, "Spotlight is out"), 4: (Condition.OUT, "Brakes")}
DIRECTORY = (
    ("TOW", "Demo Tow North", "Areas north of Main. 24 hours"),
    ("TOW", "Demo Tow South", "Has a heavy wrecker"),
    ("AMBULANCE", "Demo Ambulance", "Dispatch line"),
    ("HOSPITAL", "Demo General Hospital", "Emergency room desk"),
    ("INTERPRETER", "Demo Language Line", "Spanish, Vietnamese, Korean"),
    ("INTERPRETER", "Demo Sign Language Service", "Allow an hour"),
    ("AGENCY", "Demo County Sheriff", "Watch commander"),
    ("AGENCY", "Demo County Coroner", ""),
    ("AGENCY", "Demo Animal Control", "On call after 18:00"),
    ("UTILITY", "Demo Gas and Electric", "Leaks and wires down"),
)
HOT_LIST = (
    ("vehicle", "DEMO211", "Blue sedan used in an armed robbery"),
    ("vehicle", "DEMO503", "Stolen white pickup"),
    ("gun", "DEMO38", "Revolver taken in a burglary"),
    ("article", "DEMO459", "Stolen bicycle"),
)
#: Examples only. An agency writes its own, and takes medical ones from its medical director.
QUESTIONS = {
    "ACC H": "Is anyone hurt?\nWhat kind of vehicle, and what plate?\nWhich way did it go?",
    "BURG": "Could anyone still be inside?\nHow did they get in?\nAsk the caller to wait outside.",
    "DV": "Is it safe for you to talk?\nIs the other person still there?\nAre there any weapons?",
    "SUSP": "What are they doing?\nWhat do they look like?\nWhich way did they go, and how?",
}


def load_reference(actor: Actor) -> None:
    """The units on duty become the day watch, and each beat gets a car on the evening watch."""
    with writing(actor, "load_demo"):
        for place, unit in enumerate(units_on_duty().order_by("id")):
            line = RosterLine(watch="DAY", unit=unit.name, area=unit.area, officers=unit.officers)
            line.car, line.beats = unit.car, unit.beats
            _file(line, place, Vehicle(equipment=unit.equipment))
            unit.unlisted = []
            unit.save()
        police = Area.objects.filter(dept=Dept.POLICE)
        for place, (area, beat) in enumerate((a, beat) for a in police for beat in a.beats):
            line = RosterLine(watch="EVE", unit=f"4{area}{place + 1}", area=area, beats=[beat])
            line.car, line.officers = str(411 + place), [str(5801 + place)]
            condition, fault = FAULTS.get(place, (Condition.OK, ""))
            car = Vehicle(condition=condition, fault=fault, equipment=["AED"])
            _file(line, place, car, days_off=DAYS[place : place + 1])
        for place, (category, name, notes) in enumerate(DIRECTORY):
            Listing(
                category=category, name=name, telephone=f"555-01{place + 10}", notes=notes
            ).save()
        for kind in EventType.objects.filter(code__in=QUESTIONS):
            kind.questions = QUESTIONS[kind.code]
            kind.save()
        for subject, key, text in HOT_LIST:
            list_as_hot(
                actor=actor, subject=subject, key=key, text=f"{text}. Generated for the demo"
            )


def _file(line: RosterLine, place: int, car: Vehicle, days_off: tuple[str, ...] = ()) -> None:
    line.save()
    if line.car:
        car.number, car.plate = line.car, f"CITY{line.car}"
        car.save()
    fire = line.area.dept == Dept.FIRE
    for serial in line.officers:
        Person(
            serial=serial,
            name=f"{'FIREFIGHTER' if fire else 'OFFICER'} {serial}",
            division="FIRE" if fire else "PATROL",
            shift=line.watch,
            days_off=list(days_off),
            skills=[] if fire else phrases(SKILLS[place % len(SKILLS)]),
            languages=phrases(LANGUAGES[place % len(LANGUAGES)]),
        ).save()
