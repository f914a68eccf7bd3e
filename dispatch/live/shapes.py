"""The shapes of the frames on a console's socket. docs/api.md says what each member means."""

from typing import Literal, TypedDict

from agency.alerts.models import AlertState
from agency.areas.models import AreaState
from agency.journal.record import Notice, Stamp
from agency.settings.models import SettingsState
from complaints.models import EventState, RemarkState
from dispatch.lookouts.models import LookoutState
from dispatch.messages.models import MessageState
from dispatch.units.models import AssignmentState, UnitState


class Board(TypedDict):
    """Each kind of live row, by its key."""

    settings: dict[str, SettingsState]
    area: dict[str, AreaState]
    event: dict[str, EventState]
    remark: dict[str, RemarkState]
    unit: dict[str, UnitState]
    assignment: dict[str, AssignmentState]
    message: dict[str, MessageState]
    alert: dict[str, AlertState]
    lookout: dict[str, LookoutState]


class Snapshot(TypedDict):
    """The `snapshot` frame: the whole board."""

    type: Literal["snapshot"]
    seq: int
    hash: str
    now: Stamp
    rows: Board


class RowChange(TypedDict):
    """A row's new state, which is null once it has left the board."""

    kind: str
    key: str
    state: (
        SettingsState
        | AreaState
        | EventState
        | RemarkState
        | UnitState
        | AssignmentState
        | MessageState
        | AlertState
        | LookoutState
        | None
    )


class Change(TypedDict):
    """The `change` frame: one journal entry."""

    type: Literal["change"]
    seq: int
    hash: str
    after: int
    rows: list[RowChange]
    notices: list[Notice]


class Heartbeat(TypedDict):
    """The `beat` frame: everything up to `seq` has been sent."""

    type: Literal["beat"]
    seq: int
    now: Stamp
    stalled: bool
