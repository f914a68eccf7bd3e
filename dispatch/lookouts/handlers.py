from collections.abc import Iterator

from dispatch.desk import Desk, Reply, handles
from dispatch.lookouts.actions import cancel_lookout, post_lookout, until
from dispatch.lookouts.models import Lookout
from dispatch.lookouts.queries import in_force, line_of, require_reader
from dispatch.lookouts.syntax import CancelLookout, ListLookouts, PostLookout


@handles(ListLookouts, writes=False)
def _list(desk: Desk, command: ListLookouts) -> Reply:
    require_reader(desk.actor)
    lookouts = in_force()
    lines = [line for lookout in lookouts for line in _in_full(lookout)]
    return Reply(f"LOOKOUTS: {len(lookouts)}", show="lines" if lines else "", lines=lines)


def _in_full(lookout: Lookout) -> Iterator[str]:
    yield line_of(lookout)
    event = f", EVENT {lookout.event_id}" if lookout.event_id else ""
    yield f"  UNTIL {until(lookout)}{event}{', HAS A PHOTOGRAPH' if lookout.photo_id else ''}"


@handles(PostLookout)
def _post(desk: Desk, command: PostLookout) -> Reply:
    return Reply.of(post_lookout(actor=desk.actor, text=command.text))


@handles(CancelLookout)
def _cancel(desk: Desk, command: CancelLookout) -> Reply:
    return Reply.of(cancel_lookout(actor=desk.actor, key=command.key))
