import secrets

from agency.actors import Actor
from agency.journal import Outcome, journalled, now
from agency.people.models import ApiToken, Device, Role, User
from agency.web.validation import validate


@journalled
def add_user(*, actor: Actor, user: User) -> Outcome:
    """Save a new user. Set the password first: hashing is too slow for the write lock."""
    actor.require(Role.ADMIN)
    if not user.password:
        user.set_unusable_password()
    validate(user)
    user.save()
    return Outcome(f"ADDED USER {user.username}", user)


@journalled
def issue_token(*, actor: Actor, token: ApiToken) -> Outcome:
    """Save a new token. The outcome's subject is its secret, which cannot be shown again."""
    actor.require(Role.ADMIN)
    secret = f"cad_{secrets.token_urlsafe(32)}"
    token.digest = ApiToken.digest_of(secret)
    token.save()
    return Outcome(f"ISSUED A TOKEN TO {token.user.username}", secret)


@journalled
def revoke_token(*, actor: Actor, token: ApiToken) -> Outcome:
    actor.require(Role.ADMIN)
    token.revoked_at = token.revoked_at or now()
    token.save()
    return Outcome(f"REVOKED A TOKEN OF {token.user.username}", token)


@journalled
def add_device(*, actor: Actor, device: Device) -> Outcome:
    """The outcome's subject is the device's token, which cannot be shown again."""
    actor.require(Role.ADMIN)
    validate(device)
    secret = device.token_prefix + secrets.token_urlsafe(32)
    device.digest = ApiToken.digest_of(secret)
    device.save()
    return Outcome(f"ADDED {str(device._meta.verbose_name).upper()} {device}", secret)


@journalled
def revoke_device(*, actor: Actor, device: Device) -> Outcome:
    actor.require(Role.ADMIN)
    device.revoked_at = device.revoked_at or now()
    device.save()
    return Outcome(f"REVOKED {str(device._meta.verbose_name).upper()} {device}", device)
