import json
import sys
from argparse import ArgumentParser
from io import TextIOWrapper
from typing import Any

from django.core.management.base import BaseCommand

from addressing.verification import verify
from agency.models import Dept


class Command(BaseCommand):
    help = (
        "Read one location per line from standard input, verify it, and print the result as a"
        " line of JSON."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--dept", type=str.upper, choices=Dept.values, default="P")
        parser.add_argument("--city", default="", metavar="CODE", help="a joint-powers city")

    def handle(self, *args: Any, **options: Any) -> None:
        if isinstance(sys.stdin, TextIOWrapper):
            sys.stdin.reconfigure(encoding="utf-8-sig", errors="replace")
        for line in sys.stdin:
            location = verify(line, dept=options["dept"], city=options["city"])
            self.stdout.write(json.dumps(location.as_json()))
            self.stdout.flush()
