"""The page on which an admin goes through the accounts and tokens after a restore."""

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from agency.actors import actor_of
from agency.errors import Refusal
from agency.journal import restores
from agency.models import ApiToken, Tracker, User
from dispatch.alarms.models import AlarmReceiver


def review(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            messages.success(request, restores.review_accounts(actor=actor_of(request)).message)
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect(restores.REVIEW_PAGE)
    context = admin.site.each_context(request) | {
        "title": "Review accounts after a restore",
        "as_of": restores.unreviewed_as_of(),
        "accounts": User.objects.filter(is_active=True).order_by("username"),
        "tokens": ApiToken.objects.filter(revoked_at=None).select_related("user").order_by("pk"),
        "trackers": Tracker.objects.filter(revoked_at=None).order_by("name", "pk"),
        "receivers": AlarmReceiver.objects.filter(revoked_at=None).order_by("name", "pk"),
    }
    return render(request, "admin/restore.html", context)
