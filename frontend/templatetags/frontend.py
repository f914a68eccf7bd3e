import re

from django import template
from django.http import HttpRequest

from agency.models import Settings
from frontend.pages import pages_of, route_of

register = template.Library()
#: What fits beside a console's lights and clock at 1366 pixels.
MOST_LINKS = 6


@register.simple_tag
def agency_settings() -> Settings:
    return Settings.current()


@register.simple_tag
def navigation(request: HttpRequest) -> dict[str, object]:
    pages = pages_of(request)
    cut = MOST_LINKS - 1 if len(pages) > MOST_LINKS else MOST_LINKS
    return {"shown": pages[:cut], "more": pages[cut:], "current": route_of(request)}


@register.filter
def with_case(answer: object) -> str:
    """A command's answer keeps the older name of a case number."""
    return re.sub(r"\bOCA(?= \d\d-\d{6})", "CASE", str(answer))
