"""Case numbers set aside for issuing by hand. They lie above those that the sequence gives."""

from datetime import datetime, timedelta

from django.db.models import Max

from agency.actors import Actor
from agency.areas.queries import all_areas
from agency.journal import Outcome, journalled, now
from agency.models import Settings
from complaints.actions.numbering import LAST_SERIAL
from complaints.models import Event, HandBlock, Series

BLOCK_SIZE = 50
#: An outage can run into the new year, so its block is on the paper this long before.
AHEAD = timedelta(days=7)


def blocks_of(area: str, at: datetime) -> list[HandBlock]:
    newest = (_newest(area, year) for year in _years(at))
    return [block for block in newest if block]


@journalled
def set_blocks_aside(*, actor: Actor) -> Outcome:
    """An area keeps its block until one of its numbers is recorded.

    Then it gets a fresh one, since more of the old may be on cards that are not entered yet.
    """
    made = []
    for year in _years(now()):
        for area in (area.name for area in all_areas() if area.on_air):
            held = _newest(area, year)
            if (held is None or _is_used(held)) and (block := _unused_block(area, year)):
                block.save()
                made.append(f"{area} {block}")
    return Outcome(f"SET ASIDE: {', '.join(made)}")


def _years(at: datetime) -> list[int]:
    local = at.astimezone(Settings.current().zone)
    return sorted({local.year, (local + AHEAD).year})


def _newest(area: str, year: int) -> HandBlock | None:
    return HandBlock.objects.filter(area=area, year=year).order_by("first").last()


def _is_used(block: HandBlock) -> bool:
    return Event.objects.filter(case_number__in=block.numbers).exists()


def _unused_block(area: str, year: int) -> HandBlock | None:
    taken = HandBlock.objects.filter(year=year).aggregate(last=Max("last"))["last"]
    for first in range((taken or LAST_SERIAL[Series.CASE]) + 1, 10**6 - BLOCK_SIZE, BLOCK_SIZE):
        block = HandBlock(area=area, year=year, first=first, last=first + BLOCK_SIZE - 1)
        if not _is_used(block):
            return block
    return None
