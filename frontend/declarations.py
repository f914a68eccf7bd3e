"""Prints the server's TypedDicts as TypeScript, for `make lint-js` to check the browser against."""

import json
import os
from enum import EnumType
from types import NoneType
from typing import Annotated, Any, Literal, NotRequired, get_args, get_origin, is_typeddict

import django

from agency.web.shapes import is_union, members_of, name_of

PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null"}


def declarations(*shapes: type) -> str:
    """These shapes and all that they hold, in the global namespace `Api`."""
    found = list(shapes)

    def spell(hint: Any) -> str:
        origin, parts = get_origin(hint), get_args(hint)
        if is_union(hint):
            return " | ".join(map(spell, parts))
        if origin is NotRequired or (origin is Annotated and not isinstance(parts[1], EnumType)):
            return spell(parts[0])
        if origin in (Annotated, Literal):
            return " | ".join(map(json.dumps, parts if origin is Literal else parts[1]))
        if origin is list:
            return f"Array<{spell(parts[0])}>"
        if origin is dict:
            return "any" if parts[1] is Any else f"Record<string, {spell(parts[1])}>"
        if not is_typeddict(hint):
            return PLAIN[hint]
        if hint not in found:
            found.append(hint)
        return name_of(hint)

    lines = []
    # `spell` lengthens the list as it goes.
    for shape in found:
        lines.append(f"  type {name_of(shape)} = {{")
        for name, hint in members_of(shape).items():
            lines.append(f"    {name}{'?' * (get_origin(hint) is NotRequired)}: {spell(hint)};")
        lines.append("  };")
    return "\n".join(["declare namespace Api {", *lines, "}"])


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cadweb.settings")
    django.setup()
    from dispatch.commands import AnswerJson
    from dispatch.history.api import Timeline
    from dispatch.live.shapes import Change, Heartbeat, Snapshot
    from dispatch.mobile.history import RecentCall
    from dispatch.mobile.queries import FieldView
    from dispatch.mobile.route import CarRoute
    from dispatch.mobile.surroundings import Around

    of_cars = FieldView, Around, CarRoute, RecentCall
    print(declarations(AnswerJson, Snapshot, Change, Heartbeat, Timeline, *of_cars))
