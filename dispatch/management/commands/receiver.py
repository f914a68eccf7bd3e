from agency.management.devices import DeviceCommand
from dispatch.alarms.models import AlarmReceiver


class Command(DeviceCommand):
    help = "Print a token for an alarm receiver, or revoke it. The token can only post alarms."
    model = AlarmReceiver
