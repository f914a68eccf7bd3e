from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from agency.actors import Actor
from agency.errors import BadInput
from agency.management.commands.adduser import ask_password
from agency.people.models import User
from agency.signin import actions

ACTS = {
    "release": actions.release_account,
    "reset-factor": actions.reset_second_factor,
    "password": actions.set_password,
}


class Command(BaseCommand):
    help = "Release a locked account, reset its second factor or set its password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("act", choices=ACTS)
        parser.add_argument("name")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.named(options["name"])
        if user is None:
            raise BadInput(f"There is no user {options['name']!r}.")
        if options["act"] == "password":
            user.set_password(ask_password(user))
        outcome = ACTS[options["act"]](actor=Actor.system("command line"), user=user)
        self.stdout.write(outcome.message)
