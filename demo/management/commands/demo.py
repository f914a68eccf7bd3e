from random import Random
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

from agency.actors import Actor
from agency.errors import CadError
from agency.journal import writing
from agency.models import JournalEntry, Settings, User
from agency.signin.sessions import DEMO_PASSWORD
from demo.cases import load_cases
from demo.city import load_city
from demo.fire import ACCOUNT, load_fire
from demo.history import load_history
from demo.lists import load_lists
from demo.reference import load_reference
from demo.room import load_room
from demo.staff import ACCOUNTS, load_staff
from demo.traffic import dismiss_stand_ins

SEED = 1974


class Command(BaseCommand):
    help = "Fill an empty data folder with a generated, fictional city, and list its sign-ins."

    def handle(self, *args: Any, **options: Any) -> None:
        actor = Actor.system("demo")
        with writing(actor, "load_demo"):
            agency = Settings.current()
            if not agency.demo:
                if JournalEntry.objects.exists():
                    raise CadError(
                        "This data folder is in real use, and the demo's passwords are public."
                        " Give the demo a folder of its own with CADWEB_DATA."
                    )
                agency.demo, agency.name = True, "Demo City (fictional)"
                agency.officers_take_calls = True
                agency.min_number_digits, agency.max_number_digits = 3, 5
                agency.save()
        # The staff go in last and at once, so a load that was cut short is done again.
        if not User.objects.filter(demo=True).exists():
            self.stderr.write("Generating the demo city...")
            load_city()
            with writing(actor, lengthy=True):
                load_lists(actor)
                load_staff(actor)
                load_fire(actor)
                load_reference(actor)
                load_room(actor)
                load_history(actor, Random(SEED), settings.DEMO_DAYS)
                load_cases(Random(SEED))
        dismiss_stand_ins()
        self.stdout.write("The demo city is generated and fictional.")
        self.stdout.write(f"Sign in as: {', '.join(name for name, _, _ in ACCOUNTS)}, {ACCOUNT}")
        self.stdout.write(f"Password:   {DEMO_PASSWORD}")
