from agency.management.devices import DeviceCommand
from agency.people.models import Tracker


class Command(DeviceCommand):
    help = "Print a token for a vehicle tracker, or revoke it. The token can only post positions."
    model = Tracker
