from collections.abc import Callable
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from django.utils.decorators import sync_only_middleware

from agency.settings.models import Settings


@sync_only_middleware
class AgencyTimeZoneMiddleware:
    """Pages show times in the agency's zone. The API speaks UTC, and skips the query."""

    def __init__(self, get_response: Callable[[HttpRequest], Any]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> Any:
        if request.path.startswith(("/api/", "/healthz")):
            return self.get_response(request)
        with timezone.override(Settings.current().zone):
            return self.get_response(request)
