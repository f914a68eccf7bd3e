from django.http import HttpResponse
from django.utils.http import content_disposition_header

from agency.signin.headers import file_policy


def inline_file(name: str, media_type: str, content: bytes) -> HttpResponse:
    """A file for the browser to show, and never to keep on a shared workstation's disk."""
    headers = {
        "Content-Disposition": content_disposition_header(False, name) or "inline",
        "Cache-Control": "no-store",
        "Content-Security-Policy": file_policy(media_type),
    }
    return HttpResponse(content, media_type, headers=headers)
