from dispatch.desk import Desk, Reply, handles
from dispatch.recommendation.choosing import recommend
from dispatch.recommendation.syntax import Recommend


@handles(Recommend, writes=False)
def _recommend(desk: Desk, command: Recommend) -> Reply:
    found = recommend(desk.named_or_displayed(command.number))
    message = ", ".join(filter(None, [f"RECOMMEND {' '.join(found.names) or 'NONE'}", found.short]))
    return Reply(message, show="lines", lines=found.lines())
