from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from addressing.models import Address, Alias, Place, Street, Zone
from agency.models import Area, AreaKind, Dept, Role, Settings, User
from complaints.queries import home_area
from dispatch.alarms.models import AlarmSite
from dispatch.fire.models import RunCard
from dispatch.models import Listing, Person, RosterLine, Vehicle
from frontend.uploads.kinds import OFFERS
from reports.models import Call


@dataclass(frozen=True)
class SetupStep:
    title: str
    loaded: str
    done: bool
    why: str
    #: The name of its admin page's route, if it has one.
    route: str = ""
    command: str = ""
    optional: bool = False
    #: The kind of import that loads it, if one does.
    kind: str = ""


def setup_steps() -> list[SetupStep]:
    agency = Settings.current()
    streets, addresses, zones = (model.objects.count() for model in (Street, Address, Zone))
    people = User.objects.filter(is_active=True, automated=False)
    return [
        SetupStep(
            "Agency name and time zone",
            f"{agency.name}, {agency.time_zone}",
            (agency.name, agency.time_zone) != (Settings().name, Settings().time_zone),
            "Every clock, and the year in event numbers, follows this zone.",
            "admin:agency_settings_changelist",
        ),
        SetupStep(
            "Areas",
            f"{Area.objects.count():,}",
            Area.objects.filter(kind=AreaKind.RADIO).exists(),
            "Radio areas with their beats, the chief dispatcher, and telephone positions.",
            "admin:agency_area_changelist",
            command="cadweb import areas FILE",
            kind="areas",
        ),
        SetupStep(
            "Streets",
            f"{streets:,}",
            streets > 0,
            "Centerlines with number ranges. Intersections are worked out from them.",
            command="cadweb import streets FILE",
            kind="streets",
        ),
        SetupStep(
            "Addresses",
            f"{addresses:,}",
            addresses > 0,
            "Without them, a house number is checked against its street's ranges.",
            command="cadweb import addresses FILE",
            kind="addresses",
            optional=True,
        ),
        SetupStep(
            "Zones",
            f"{zones:,}",
            zones > 0,
            "Beat and district polygons, unless the streets or addresses carry their own beats.",
            command="cadweb import zones FILE",
            kind="zones",
            optional=True,
        ),
        SetupStep(
            "Users",
            f"{people.count():,}",
            people.filter(role__in=[Role.DISPATCHER, Role.SUPERVISOR]).exists(),
            "Give each person an account. You need at least one dispatcher.",
            "admin:agency_user_changelist",
            command="cadweb adduser NAME --serial N --role dispatcher",
        ),
        _extra("places", Place.objects.all()),
        _extra("aliases", Alias.objects.all()),
        _extra("personnel", Person.objects.all()),
        _extra("vehicles", Vehicle.objects.all()),
        _extra("roster", RosterLine.objects.all()),
        _extra("directory", Listing.objects.all()),
        _extra("runcards", RunCard.objects.all()),
        _extra("alarms", AlarmSite.objects.filter(retired=False)),
        _extra("history", Call.objects.filter(imported=True)),
    ]


def _extra(kind: str, rows: QuerySet[Any]) -> SetupStep:
    """A file that calls can be taken without."""
    offer = next(offer for offer in OFFERS if offer.name == kind)
    count, meta = rows.count(), rows.model._meta
    return SetupStep(
        offer.title,
        f"{count:,}",
        count > 0,
        offer.about,
        f"admin:{meta.app_label}_{meta.model_name}_changelist",
        command=f"cadweb import {kind} FILE",
        kind=kind,
        optional=True,
    )


def beats_in_no_area() -> list[str]:
    """The zones' beats from which a police call would not route by itself."""
    beats = {zones.get("beat") for zones in Zone.objects.values_list("zones", flat=True)}
    return sorted(beat for beat in beats if beat and not home_area(beat, Dept.POLICE))
