from collections.abc import Callable
from copy import copy
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest

from agency.actors import actor_of
from agency.areas.actions import release_areas
from agency.errors import Refusal
from agency.journal import Outcome
from agency.people.actions import add_device, issue_token, revoke_device, revoke_token
from agency.people.models import ApiToken, Device, Tracker, User
from agency.signin.actions import release_account, reset_second_factor, set_password
from agency.signin.models import BannedWord, Guard
from agency.web.admin import JournalledAdmin

admin.site.unregister(Group)

IDENTITY = ("username", "serial", "role", "dept")
SIGNING_IN = ("sign_in", "last_login")


class NewUserForm(auth_forms.BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = IDENTITY


@admin.register(User)
class UserAdmin(JournalledAdmin, auth_admin.UserAdmin[Any]):
    add_form = NewUserForm
    add_fieldsets = ((None, {"fields": (*IDENTITY, "password1", "password2")}),)
    fieldsets = ((None, {"fields": (*IDENTITY, "password", "is_active", "wall", *SIGNING_IN)}),)
    readonly_fields = SIGNING_IN
    list_display = (*IDENTITY, "is_active", *SIGNING_IN)
    list_select_related = ("guard",)
    actions = ("release", "reset_factor")
    list_filter = ("role", "dept", "is_active")
    search_fields = ("username", "serial")
    filter_horizontal = ()

    def after_save(self, request: HttpRequest, obj: Any, form: Any) -> None:
        if {*IDENTITY, "is_active", "wall"} & {*form.changed_data}:
            release_areas(actor=actor_of(request), user=obj)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> Any:
        class Form(auth_forms.AdminPasswordChangeForm):  # type: ignore[type-arg]
            def save(self, commit: bool = True) -> Any:
                user = super().save(commit=False)
                assert isinstance(user, User)
                set_password(actor=actor_of(request), user=user)
                return user

        # A copy, because every request shares this object and the form belongs to one.
        page = copy(self)
        page.change_password_form = Form
        return super(UserAdmin, page).user_change_password(request, id, form_url)

    @admin.display(description="sign-in")
    def sign_in(self, user: User) -> str:
        guard = getattr(user, "guard", None) or Guard()
        return "LOCKED" if guard.locked_at else "Enrolled" if guard.key else "No second factor yet"

    @admin.action(description="Release the selected locked accounts")
    def release(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        _act_on_each(request, queryset, release_account)

    @admin.action(description="Reset the second factor of the selected users")
    def reset_factor(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        _act_on_each(request, queryset, reset_second_factor)


def _act_on_each(request: HttpRequest, users: QuerySet[User], act: Callable[..., Outcome]) -> None:
    for user in users:
        try:
            messages.success(request, act(actor=actor_of(request), user=user).message)
        except Refusal as refusal:
            messages.warning(request, str(refusal))


@admin.register(BannedWord)
class BannedWordAdmin(JournalledAdmin):
    search_fields = ("word",)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


@admin.register(ApiToken)
class ApiTokenAdmin(JournalledAdmin):
    list_display = ("user", "label", "created_at", "revoked_at")
    actions = ("revoke",)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ("user", "created_at", "revoked_at") if obj else ()

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            super().save_model(request, obj, form, change)
            return
        secret = issue_token(actor=actor_of(request), token=obj).subject
        messages.warning(request, f"Copy the token now. It is not shown again: {secret}")

    @admin.action(description="Revoke the selected tokens")
    def revoke(self, request: HttpRequest, queryset: QuerySet[ApiToken]) -> None:
        for token in queryset:
            revoke_token(actor=actor_of(request), token=token)


@admin.register(Tracker)
class DeviceAdmin(JournalledAdmin):
    list_display = ("name", "created_at", "revoked_at")
    actions = ("revoke",)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            super().save_model(request, obj, form, change)
        else:
            secret = add_device(actor=actor_of(request), device=obj).subject
            messages.warning(request, f"Copy its token now. It is not shown again: {secret}")

    @admin.action(description="Revoke the tokens of the selected %(verbose_name_plural)s")
    def revoke(self, request: HttpRequest, queryset: QuerySet[Device]) -> None:
        for device in queryset:
            revoke_device(actor=actor_of(request), device=device)
