from dispatch.desk import Desk, Reply, handles
from dispatch.passon.actions import add_to_pass_on, strike_from_pass_on
from dispatch.passon.queries import pass_on_note
from dispatch.passon.syntax import AddToPassOn, ReadPassOn, StrikeFromPassOn


@handles(ReadPassOn, writes=False, seated=False)
def _read(desk: Desk, command: ReadPassOn) -> Reply:
    if lines := pass_on_note():
        return Reply("PASS-ON NOTE", show="lines", lines=lines)
    return Reply("THE PASS-ON NOTE IS EMPTY")


@handles(AddToPassOn, seated=False)
def _add(desk: Desk, command: AddToPassOn) -> Reply:
    return Reply.of(add_to_pass_on(actor=desk.actor, text=command.text))


@handles(StrikeFromPassOn, seated=False)
def _strike(desk: Desk, command: StrikeFromPassOn) -> Reply:
    return Reply.of(strike_from_pass_on(actor=desk.actor, key=command.key))
