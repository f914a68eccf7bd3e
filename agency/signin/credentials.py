"""Checking passwords and codes, and counting the failures."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.contrib.auth.hashers import make_password

from agency.actors import Actor
from agency.alerts.actions import raise_alert
from agency.journal import note, now, writing
from agency.journal.models import JournalEntry
from agency.journal.record import current
from agency.people.models import Role, User
from agency.signin import throttle, totp
from agency.signin.models import BrowserSession, Guard

MOST_FAILURES = 5
WINDOW = timedelta(minutes=15)
#: Tries that cannot succeed are journalled this often, so that a flood cannot fill the disk.
HOPELESS_EVERY = timedelta(minutes=1)
DOOR = Actor.system("sign-in")


@dataclass(frozen=True)
class Claim:
    """Someone says that they are this user. None stands for a name that nobody has."""

    user: User | None
    address: str
    #: The browser's session, if this same user signed it in.
    session: BrowserSession | None = None

    def prove(self, *, password: str | None = None, code: str | None = None) -> None:
        """Check whichever are given, and raise NotProved without saying which was wrong."""
        with throttle.admitted(signed_in=self.session is not None):
            right = password is None or self._knows(password)
            # Decided under the lock, so that guesses sent together get no more than five tries.
            with writing(DOOR, "use_code"):
                fault = self._fault(right, code)
                if fault:
                    self._count(fault)
            if fault:
                raise throttle.NotProved(self._advice(password, code))

    def is_shut_out(self) -> bool:
        """A stranger's guesses lock the door, but not a browser that is already inside."""
        assert self.user is not None
        if self.session:
            return BrowserSession.objects.filter(pk=self.session.pk, barred=True).exists()
        return Guard.of(self.user).locked_at is not None

    def _knows(self, password: str) -> bool:
        with throttle.hashing:
            if self.user is None:
                make_password(password)
                return False
            return self.user.check_password(password)

    def _fault(self, password_is_right: bool, code: str | None) -> str:
        if self.user is None or not self.user.is_active:
            return "no account"
        if self.is_shut_out():
            return "locked"
        if not password_is_right:
            return "password"
        return "" if code is None or _spend(Guard.of(self.user), code) else "code"

    def _count(self, fault: str) -> None:
        user, record = self.user, current()
        # A name that nobody has is not kept: it is often a password in the wrong box.
        name = user.username if user else "(unknown)"
        hopeless = fault in ("no account", "locked")
        if hopeless:
            subject = f"shut-out:{name}"
            lately = JournalEntry.objects.filter(at__gt=now() - HOPELESS_EVERY)
            if lately.filter(subjects__contains=[subject]).exists():
                return
            record.subjects.add(subject)
        role = f"{user.get_role_display().upper()} " if user else ""
        record.action, record.message = "fail_sign_in", f"FAILED SIGN-IN AS {role}{name}"
        note("user", name, failed_from=self.address, cause=fault)
        if user is None or hopeless:
            return
        if user.role == Role.RECORDS:
            raise_alert(record.message, topic=f"sign-in:{name}")
        guard = Guard.of(user)
        guard.failures = _with_this_one(guard.failures)
        barred = self._count_in_session()
        if barred or len(guard.failures) >= MOST_FAILURES:
            guard.locked_at = guard.locked_at or now()
            record.action = "lock_account"
            record.message = f"ACCOUNT {name} LOCKED BY FAILED SIGN-INS, LAST FROM {self.address}"
            raise_alert(record.message, topic=f"locked:{user.pk}")
        guard.save()

    def _count_in_session(self) -> bool:
        rows = BrowserSession.objects.filter(pk=self.session and self.session.pk)
        if (row := rows.first()) is None:
            return False
        failures = _with_this_one(row.failures)
        barred = len(failures) >= MOST_FAILURES
        rows.update(failures=failures, barred=barred)
        return barred

    def _advice(self, password: str | None, code: str | None) -> str:
        if self.session and self.is_shut_out():
            return "Five failures have locked your account. Ask a supervisor to release it."
        if password is None:
            wrong = "That code is wrong or has been used. Wait for the next one."
        elif code is not None:
            wrong = "The password or the code is wrong. A code works only once."
        elif self.session:
            wrong = "That is not your password."
        else:
            wrong = "That user name and password do not match an account that is open."
        return f"{wrong} Five failures lock an account until a supervisor releases it."


def _spend(guard: Guard, code: str) -> bool:
    if step := totp.step_of(guard.key, code, after=guard.last_step):
        guard.last_step, kind = step, "A CODE"
    elif (digest := totp.digest_of(code)) in guard.recovery:
        guard.recovery.remove(digest)
        kind = "A RECOVERY CODE"
    else:
        return False
    guard.save()
    current().message = f"{guard.user.username} USED {kind}"
    return True


def _with_this_one(failures: list[datetime]) -> list[datetime]:
    return [*(at for at in failures if at > now() - WINDOW), now()]
