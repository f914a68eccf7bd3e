from dispatch.desk import Desk, Reply, handles
from dispatch.reference.queries import SEARCHES
from dispatch.reference.syntax import LookUp


@handles(LookUp, writes=False)
def _look_up(desk: Desk, command: LookUp) -> Reply:
    message, lines = SEARCHES[command.file](command.words)
    return Reply(message, show="lines" if lines else "", lines=lines)
