"""The failures that a user can cause and fix. Each carries a message that names the cause."""

from collections.abc import Sequence
from typing import NoReturn


class CadError(Exception):
    """Shown to the user as it is, with no traceback."""

    status = 400


class BadInput(CadError):
    """A request or a file is malformed."""


class Denied(CadError):
    """The act is outside the actor's role."""

    status = 403


class Refusal(CadError):
    """The act would break a rule.

    `field` names the form field at fault, if there is one. `lines` give the causes where one line
    cannot hold them.
    """

    status = 409

    def __init__(self, text: str, *, field: str = "", lines: Sequence[str] = ()) -> None:
        super().__init__(text)
        self.field, self.lines = field, lines


def refuse(text: str, *, field: str = "", lines: Sequence[str] = ()) -> NoReturn:
    raise Refusal(text, field=field, lines=lines)
