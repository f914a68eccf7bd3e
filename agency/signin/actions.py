"""What is done to an account: by its owner, a supervisor, an admin or the command line."""

from django.db.models import QuerySet

from agency.actors import Actor
from agency.alerts.actions import withdraw_alert
from agency.errors import refuse
from agency.journal import Outcome, journalled
from agency.people.models import Role, User
from agency.signin import totp
from agency.signin.models import BrowserSession, Guard


def locked_accounts() -> QuerySet[Guard]:
    locked = Guard.objects.filter(locked_at__isnull=False, user__is_active=True)
    return locked.select_related("user").order_by("locked_at")


@journalled
def release_account(*, actor: Actor, user: User) -> Outcome:
    actor.require(Role.SUPERVISOR, Role.ADMIN)
    guard = Guard.of(user)
    if not guard.locked_at:
        refuse(f"ACCOUNT {user.username} IS NOT LOCKED")
    guard.locked_at, guard.failures = None, []
    guard.save()
    BrowserSession.objects.filter(user=user).update(barred=False, failures=[])
    withdraw_alert(f"locked:{user.pk}")
    return Outcome(f"RELEASED ACCOUNT {user.username}")


@journalled
def reset_second_factor(*, actor: Actor, user: User) -> Outcome:
    """The user enrolls anew at the next sign-in. A console that is working goes on."""
    actor.require(Role.ADMIN)
    guard = Guard.of(user)
    if not guard.key:
        refuse(f"{user.username} HAS NO SECOND FACTOR")
    guard.key, guard.recovery = "", []
    guard.save()
    return Outcome(f"RESET THE SECOND FACTOR OF {user.username}")


@journalled
def enrol(*, actor: Actor, user: User, key: str, step: int) -> Outcome:
    """The outcome's subject is the recovery codes."""
    guard = Guard.of(user)
    if guard.key:
        refuse("This account has been given an authenticator meanwhile. Sign in again.")
    guard.key, guard.last_step = key, step
    guard.save()
    issued = issue_recovery_codes(actor=actor, user=user).subject
    return Outcome(f"ENROLLED A SECOND FACTOR FOR {user.username}", issued)


@journalled
def issue_recovery_codes(*, actor: Actor, user: User) -> Outcome:
    """Replace them all. The outcome's subject is the codes, which cannot be shown again."""
    guard, issued = Guard.of(user), totp.new_recovery_codes()
    guard.recovery = [totp.digest_of(code) for code in issued]
    guard.save()
    return Outcome(f"ISSUED RECOVERY CODES TO {user.username}", issued)


@journalled
def set_password(*, actor: Actor, user: User) -> Outcome:
    """Save a password that has been validated and hashed: hashing is too slow for the lock."""
    if actor.user != user:
        actor.require(Role.ADMIN)
    user.save()
    return Outcome(f"SET THE PASSWORD OF {user.username}")
