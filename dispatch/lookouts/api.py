"""A lookout's photograph."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view, permission_classes
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from agency.actors import DISPATCHERS
from agency.models import Role
from agency.web.downloads import inline_file
from agency.web.rest import ErrorSerializer, actor_of, allow
from dispatch.lookouts.models import POSTED, Lookout
from dispatch.lookouts.queries import require_reader


@extend_schema(
    summary="The photograph of a lookout that is posted",
    responses={(200, "image/*"): bytes, 403: ErrorSerializer, 404: ErrorSerializer},
)
@api_view(["GET"])
@permission_classes([allow(*DISPATCHERS, Role.OFFICER)])
def photo(request: Request, key: int) -> HttpResponse:
    require_reader(actor_of(request))
    lookout = Lookout.objects.filter(POSTED, pk=key).select_related("photo").first()
    if not (lookout and lookout.photo):
        raise NotFound("No such lookout is posted with a photograph.")
    return inline_file(f"lookout-{key}", lookout.photo.media_type, bytes(lookout.photo.content))
