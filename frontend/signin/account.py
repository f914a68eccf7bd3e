"""One's own password and recovery codes."""

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from agency.actors import Actor
from agency.errors import CadError, refuse
from agency.models import Guard, User
from agency.signin import actions, sessions, throttle
from frontend.signin.views import show_recovery_codes


@sensitive_post_parameters()
@never_cache
@login_required
def account(request: HttpRequest) -> HttpResponse:
    user = request.user
    assert isinstance(user, User)
    changing = "new_password1" in request.POST
    form = SetPasswordForm(user, request.POST if changing else None)
    error, status = "", 200
    try:
        if changing and form.is_valid():
            _change_password(request, user, form)
            return redirect("account")
        if "code" in request.POST:
            typed = request.POST.get("password", ""), request.POST["code"]
            sessions.prove_again(request, user, *typed)
            issued = actions.issue_recovery_codes(actor=Actor.of(user), user=user).subject
            return show_recovery_codes(request, issued, "/account")
    except CadError as refusal:
        error, status = str(refusal), 429 if isinstance(refusal, throttle.Busy) else 200
    context = {"form": form, "guard": Guard.of(user), "error": error}
    return render(request, "frontend/signin/account.html", context, status=status)


def _change_password(request: HttpRequest, user: User, form: forms.Form) -> None:
    if user.demo:
        refuse("Everyone shares the demo's accounts, so their password stays.")
    sessions.claim(request, user).prove(password=request.POST.get("password", ""))
    with throttle.admitted(signed_in=True), throttle.hashing:
        user.set_password(form.cleaned_data["new_password1"])
    actions.set_password(actor=Actor.of(user), user=user)
    update_session_auth_hash(request, user)
    messages.success(request, "Your password is changed, and your other browsers are signed out.")
