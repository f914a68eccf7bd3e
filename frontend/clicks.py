from hashlib import sha256
from uuid import uuid4

from django.http import HttpRequest

from agency.actors import actor_of


def job_key(request: HttpRequest, kind: str, *asked: object) -> str:
    """A double click sends the same form twice, and both get one key."""
    click = repr((actor_of(request).name, request.POST.get("form_id") or uuid4(), *asked))
    return f"{kind}:{sha256(click.encode()).hexdigest()}"
