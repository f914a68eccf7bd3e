"""Full text. Whoever hands it to a user calls `note_read` in the same breath."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import QuerySet

from addressing.lists.models import Attachment, Element
from agency.actors import Actor
from agency.database.sql import compiled
from agency.journal import note, writing
from agency.journal.record import Json, stamp

#: The journal subject of every read.
READS = "lists:read"
#: Programs read `particulars` by these keys. Screens show `details`, which has the present labels.
_RELEASED_KEYS = {"Offense": "Offence", "Caliber": "Calibre"}  # released spelling


@compiled
def attachments_of(elements: list[int]) -> QuerySet[Attachment]:
    found = Attachment.objects.filter(element__any=elements, removed=False)
    return found.defer("content").order_by("id")


def full_text(elements: Sequence[Element]) -> list[Json]:
    files = defaultdict(list)
    for file in attachments_of([element.pk for element in elements]) if elements else ():
        files[file.element_id].append({"id": file.pk, "name": file.name, "type": file.media_type})
    return [
        {
            "id": element.pk,
            "kind": element.kind,
            "flag": element.list.flag,
            "list": element.list.title.upper(),
            "apt": element.apt,
            "name": element.name,
            "reference": element.reference,
            "particulars": {
                _RELEASED_KEYS.get(label, label): text for label, text in labelled(element).items()
            },
            "details": labelled(element),
            "text": element.text,
            "source": element.source,
            "expires_at": stamp(element.expires_at),
            "attachments": files[element.pk],
        }
        for element in elements
    ]


def labelled(element: Element) -> dict[str, str]:
    own = element.list.particulars
    return {p.label: element.particulars[p.name] for p in own if element.particulars.get(p.name)}


def note_read(actor: Actor, elements: Iterable[Element], *, how: str, event: str = "") -> None:
    read = {str(element.pk): element.kind for element in elements}
    if not read:
        return
    with writing(actor, "read_lists") as record:
        note("lists", "read", elements=read, how=how, event=event, serial=actor.serial)
        record.subjects |= {f"element:{key}" for key in read} | {f"read-for:{event}"}
