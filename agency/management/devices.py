from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from agency.actors import Actor
from agency.errors import BadInput
from agency.people.actions import add_device, revoke_device
from agency.people.models import Device


class DeviceCommand(BaseCommand):
    """Prints a token for one kind of device, or revokes it."""

    model: type[Device]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--revoke", action="store_true", help="end every token of that name")

    def handle(self, *args: Any, name: str, revoke: bool, **options: Any) -> None:
        actor = Actor.system("command line")
        if not revoke:
            self.stdout.write(add_device(actor=actor, device=self.model(name=name)).subject)
            return
        live = self.model._default_manager.filter(name__iexact=name, revoked_at=None)
        if not live:
            raise BadInput(f"No {self.model._meta.verbose_name} named {name} has a token.")
        for device in live:
            revoke_device(actor=actor, device=device)
        self.stdout.write(f"Revoked {name}.")
