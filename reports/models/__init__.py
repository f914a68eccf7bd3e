from reports.calls.models import Call, CommandCount, Mirror, Stint
from reports.schedules.models import Every, Schedule
from reports.watches.models import Watch

__all__ = ["Call", "CommandCount", "Every", "Mirror", "Schedule", "Stint", "Watch"]
