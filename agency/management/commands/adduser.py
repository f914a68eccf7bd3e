import getpass
import sys
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand

from agency.actors import Actor
from agency.errors import BadInput
from agency.journal import writing
from agency.people.actions import add_user, issue_token
from agency.people.models import ApiToken, Dept, Role, User
from agency.web.validation import validate


class Command(BaseCommand):
    help = "Add a user, with a password or an API token."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--serial", required=True, help="badge or employee number")
        parser.add_argument("--role", required=True, type=str.lower, choices=Role.values)
        parser.add_argument("--dept", default=Dept.POLICE, type=str.upper, choices=Dept.values)
        parser.add_argument("--token", action="store_true", help="print an API token instead")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User(
            username=options["name"],
            serial=options["serial"].upper(),
            role=options["role"],
            dept=options["dept"],
        )
        validate(user, exclude=("password",))
        if not options["token"]:
            user.set_password(ask_password(user))
        actor = Actor.system("command line")
        with writing(actor):
            add_user(actor=actor, user=user)
            if options["token"]:
                result = issue_token(actor=actor, token=ApiToken(user=user)).subject
            else:
                result = f"Added {user.username}: {user.get_role_display().lower()} {user.serial}."
        self.stdout.write(result)


def ask_password(user: User) -> str:
    """Ask for the password twice at a terminal, or read the first line of a pipe."""
    if sys.stdin.isatty():
        password = getpass.getpass("Password: ")
        if password != getpass.getpass("Password again: "):
            raise BadInput("The two passwords differ.")
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    if not password:
        raise BadInput("No password was given. Type one, pipe one in, or use --token.")
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise BadInput(" ".join(error.messages)) from None
    return password
