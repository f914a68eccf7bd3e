from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request
from rest_framework.response import Response

from agency.actors import WATCHERS
from agency.journal.record import stamp
from agency.web.rest import actor_of, allow
from dispatch.audience import Audience
from dispatch.live.board import snapshot
from dispatch.live.frames import HASH_SHOWN, hash_at
from dispatch.shapes import SnapshotSerializer


@extend_schema(summary="Every open event, unit and area", responses=SnapshotSerializer)
@api_view(["GET"])
@permission_classes([allow(*WATCHERS)])
def board(request: Request) -> Response:
    seq, rows = snapshot(Audience.of(actor_of(request)))
    place = {"seq": seq, "hash": hash_at(seq)[:HASH_SHOWN], "now": stamp(timezone.now())}
    return Response({"type": "snapshot", **place, "rows": rows})
