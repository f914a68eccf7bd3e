from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.avl.models import Fix
from dispatch.consoles.models import Receipt, SummaryPage
from dispatch.events.models import FormerForm
from dispatch.failure.models import RecordPulse
from dispatch.fire.models import RunCard
from dispatch.inquiries.models import HotItem, Inquiry
from dispatch.lookouts.models import Lookout, LookoutPhoto
from dispatch.messages.models import Message, MessageKind
from dispatch.passon.models import PassOnLine
from dispatch.reference.models import Listing, Person, RosterLine, Vehicle
from dispatch.scheduled.models import ScheduledCall
from dispatch.timers.models import TimeLimit
from dispatch.tows.models import TowCompany, TowTurn
from dispatch.units.models import Assignment, Ending, Status, Unit

__all__ = [
    "AlarmReceiver",
    "AlarmSignal",
    "AlarmSite",
    "Assignment",
    "Ending",
    "Fix",
    "FormerForm",
    "HotItem",
    "Inquiry",
    "Listing",
    "Lookout",
    "LookoutPhoto",
    "Message",
    "MessageKind",
    "PassOnLine",
    "Person",
    "Receipt",
    "RecordPulse",
    "RosterLine",
    "RunCard",
    "ScheduledCall",
    "Status",
    "SummaryPage",
    "TimeLimit",
    "TowCompany",
    "TowTurn",
    "Unit",
    "Vehicle",
]
