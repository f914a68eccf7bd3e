from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.avl.models import Fix
from dispatch.consoles.models import Receipt, SummaryPage
from dispatch.events.models import FormerForm
from dispatch.failure.models import RecordPulse
from dispatch.fire.models import RunCard
from dispatch.inquiries.models import HotItem, Inquiry
from dispatch.lookouts.models import Lookout, LookoutPhoto
from dispatch.messages.models import Message, MessageKind
from dispatch.reference.models import Listing, Person, RosterLine, Vehicle
from dispatch.timers.models import TimeLimit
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
    "Person",
    "Receipt",
    "RecordPulse",
    "RosterLine",
    "RunCard",
    "Status",
    "SummaryPage",
    "TimeLimit",
    "Unit",
    "Vehicle",
]
