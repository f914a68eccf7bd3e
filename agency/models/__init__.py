from agency.alerts.models import Alert
from agency.areas.models import Area, AreaKind, ServiceClock, Vacancy
from agency.codes.models import Disposition, EventType, MirCode
from agency.jobs.models import FileChunk, Job, JobState, StoredFile
from agency.journal.models import JournalEntry
from agency.journal.tracked import Tracked
from agency.people.models import ApiToken, Dept, Device, Role, Tracker, User
from agency.settings.models import Settings
from agency.signin.models import BannedWord, BrowserSession, Guard

__all__ = [
    "Alert",
    "ApiToken",
    "Area",
    "AreaKind",
    "BannedWord",
    "BrowserSession",
    "Dept",
    "Device",
    "Disposition",
    "EventType",
    "FileChunk",
    "Guard",
    "Job",
    "JobState",
    "JournalEntry",
    "MirCode",
    "Role",
    "ServiceClock",
    "Settings",
    "StoredFile",
    "Tracked",
    "Tracker",
    "User",
    "Vacancy",
]
