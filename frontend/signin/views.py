"""The door: a password, then a code or the enrollment of an authenticator."""

import time

import segno
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from agency.actors import Actor
from agency.errors import BadInput, CadError
from agency.models import Guard, Role, Settings, User
from agency.signin import actions, sessions, totp
from agency.signin.throttle import Busy

#: In the session between the password and the code. The user is nobody until both are given.
HALF_WAY = "half_way"
HALF_WAY_SECONDS = 600


@sensitive_post_parameters()
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    context: dict[str, object] = {}
    status = 200
    if request.method == "POST":
        try:
            return _take_password(request)
        except CadError as error:
            context = {"error": error, "username": request.POST.get("username", "")}
            status = error.status if isinstance(error, Busy) else 200
    if Settings.current().demo:
        accounts = User.objects.filter(demo=True, automated=False, is_active=True)
        context["accounts"] = sorted(accounts, key=lambda user: Role.values.index(user.role))
        context["password"] = sessions.DEMO_PASSWORD
    return render(request, "frontend/signin/password.html", context, status=status)


def _take_password(request: HttpRequest) -> HttpResponse:
    name, password = request.POST.get("username", "").strip(), request.POST.get("password", "")
    if not (name and password) or "\0" in name:
        raise BadInput("Type your user name and your password.")
    user = User.objects.named(name)
    sessions.claim(request, user).prove(password=password)
    assert user is not None
    wanted = request.GET.get("next", "")
    if not (wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)):
        wanted = "/"
    if user.demo:
        sessions.sign_in(request, user)
        return redirect(wanted)
    if sessions.session_of(request) is None:
        # A key that someone planted in this browser must not share in the password's proof.
        request.session.flush()
    request.session[HALF_WAY] = {
        "user": user.pk,
        "proof": user.get_session_auth_hash(),
        "until": time.time() + HALF_WAY_SECONDS,
        "wanted": wanted,
        "new_key": totp.new_key(),
    }
    return redirect("second-factor")


@sensitive_post_parameters()
@never_cache
def second_factor(request: HttpRequest) -> HttpResponse:
    half = request.session.get(HALF_WAY, {})
    user = half and User.objects.filter(pk=half["user"], is_active=True).first()
    if not user or half["until"] < time.time() or half["proof"] != user.get_session_auth_hash():
        return redirect("sign-in")
    new_key = "" if Guard.of(user).key else half["new_key"]
    context: dict[str, object] = {"username": user.username}
    if request.method == "POST":
        try:
            return _take_code(request, user, new_key, half["wanted"])
        except CadError as error:
            context["error"] = error
    if new_key:
        address = totp.enrolment_address(new_key, Settings.current().name, user.username)
        picture = segno.make(address).svg_data_uri(scale=4, light="#fff")
        context |= {"key": totp.grouped(new_key), "picture": picture}
    return render(request, "frontend/signin/code.html", context)


def _take_code(request: HttpRequest, user: User, new_key: str, wanted: str) -> HttpResponse:
    code, issued = request.POST.get("code", ""), None
    if not new_key:
        sessions.claim(request, user).prove(code=code)
    elif step := totp.step_of(new_key, code):
        # The account may have been locked since its password was given.
        sessions.claim(request, user).prove()
        issued = actions.enrol(actor=Actor.of(user), user=user, key=new_key, step=step).subject
    else:
        raise BadInput("That is not this key's code. Check the key and the device's clock.")
    del request.session[HALF_WAY]
    sessions.sign_in(request, user)
    return show_recovery_codes(request, issued, wanted) if issued else redirect(wanted)


def show_recovery_codes(request: HttpRequest, issued: list[str], onward: str) -> HttpResponse:
    return render(request, "frontend/signin/recovery.html", {"codes": issued, "onward": onward})


@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    sessions.sign_out(request)
    return redirect("sign-in")
