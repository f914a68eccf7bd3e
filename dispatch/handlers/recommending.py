from dispatch.actions.beats import give_beats
from dispatch.handlers.desk import Desk, Reply, handles
from dispatch.language.recommending import GiveBeats, Recommend
from dispatch.recommending import recommend


@handles(Recommend, writes=False)
def _recommend(desk: Desk, command: Recommend) -> Reply:
    found = recommend(desk.named_or_displayed(command.number))
    message = ", ".join(filter(None, [f"RECOMMEND {' '.join(found.names) or 'NONE'}", found.short]))
    return Reply(message, show="lines", lines=found.lines())


@handles(GiveBeats)
def _give_beats(desk: Desk, command: GiveBeats) -> Reply:
    return Reply.of(give_beats(actor=desk.actor, unit=desk.unit(command.unit), beats=command.beats))
