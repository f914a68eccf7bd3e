from agency.models.alerts import Alert
from agency.models.areas import Area, AreaKind, ServiceClock, Vacancy
from agency.models.codes import Disposition, EventType, MirCode
from agency.models.jobs import FileChunk, Job, JobState, StoredFile
from agency.models.journal import JournalEntry
from agency.models.people import ApiToken, Dept, Device, Role, Tracker, User
from agency.models.settings import Settings
from agency.models.signin import BannedWord, BrowserSession, Guard
from agency.models.tracked import Tracked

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
