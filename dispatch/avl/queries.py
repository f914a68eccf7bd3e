"""Reading the fixes, and naming the place of one."""

import logging

from django.db.models import QuerySet
from django.utils import timezone

from addressing.roads.current import NotReady
from addressing.roads.naming import in_words, nearest_location
from addressing.rules.distances import feet_or_miles
from agency.database.sql import compiled
from agency.journal.record import stamp
from complaints.queries import NEAR_METRES
from dispatch.avl.models import ROUGHEST_M, Fix
from dispatch.units.models import Unit
from dispatch.units.places import Sighting
from dispatch.units.whereabouts import age_in_words


@compiled
def fixes_on_duty() -> QuerySet[Fix]:
    return Fix.objects.filter(unit__logged_off_at=None).select_related("unit")


def fix_in_words(unit: Unit) -> str:
    fix, now = Fix.objects.filter(unit=unit).first(), timezone.now()
    if fix is None:
        return "NO FIX"
    parts = [
        f"{'STALE' if fix.stale(now) else 'LAST'} FIX {age_in_words(fix.age(now))} AGO",
        in_words(fix.point),
        f"({fix})",
        "" if fix.accuracy is None else f"WITHIN {feet_or_miles(fix.accuracy)}",
    ]
    return "  ".join(filter(None, parts))


#: An emergency waits no longer for the street network. The timer names the place once it is built.
PATIENCE_SECONDS = 0.05

log = logging.getLogger(__name__)


def by_fix(fix: Fix) -> Sighting:
    """It searches the geofile, so call it before taking the write lock. It never fails."""
    text, loc = str(fix), ""
    try:
        near = nearest_location(fix.point, PATIENCE_SECONDS)
        if near and near.metres <= NEAR_METRES:
            text, loc = f"NEAR {near.location.label}", near.location.label
        else:
            text = loc = f"{in_words(fix.point)} ({fix})"
    except NotReady:
        pass
    except Exception:
        log.exception("The fix of unit %s could not be named", fix.unit_id)
    rough = bool(fix.accuracy and fix.accuracy > ROUGHEST_M)
    text += f", ONLY WITHIN {feet_or_miles(fix.accuracy or 0)}" if rough else ""
    at = stamp(fix.at) or ""
    return Sighting(
        source="fix", text=text, at=at, lat=fix.lat, lon=fix.lon, loc=loc, sure=not rough
    )
