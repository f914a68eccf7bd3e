"""Gathers each subject's routes."""

from django.urls import path, re_path

from agency import moved
from dispatch.api import commands
from dispatch.avl.api import PositionsView
from dispatch.events import api as events
from dispatch.history.api import timeline
from dispatch.live import api as live
from dispatch.lookouts.api import photo
from dispatch.messages.api import delivered
from dispatch.mobile import api as mobile
from dispatch.recommendation.api import recommendation

EVENT = "events/(?P<number>[0-9]{2}-[0-9]{6})"

urlpatterns = [
    path("commands", commands.send),
    path("reference", commands.reference),
    path("board", live.board),
    path("positions", PositionsView.as_view()),
    path("field", mobile.view),
    path("field/around", mobile.around),
    path("field/route", mobile.route),
    path("field/recent", mobile.recent),
    path("field/codes", mobile.codes),
    path("messages/delivered", delivered),
    re_path(r"^lookouts/(?P<key>[0-9]{1,18})/photo$", photo),
    re_path(rf"^{EVENT}/recommendation$", recommendation),
    re_path(rf"^{EVENT}/timeline$", timeline),
    re_path(rf"^{EVENT}/lists$", events.lists),
    re_path(rf"^{EVENT}/attachments/(?P<key>[0-9]{{1,18}})$", events.attachment),
]

__getattr__ = moved.forward(__name__)
