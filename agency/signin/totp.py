"""An authenticator's codes (RFC 6238: six digits, 30 seconds) and recovery codes."""

import base64
import hashlib
import secrets
from urllib.parse import quote, urlencode

from django_otp.oath import TOTP

RECOVERY_CODES = 10


def new_key() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def enrolment_address(key: str, issuer: str, username: str) -> str:
    """What the QR code holds."""
    issuer = issuer.replace(":", " ")
    query = urlencode({"secret": key, "issuer": issuer}, quote_via=quote)
    return f"otpauth://totp/{quote(issuer, safe='')}:{quote(username, safe='')}?{query}"


def step_of(key: str, typed: str, *, after: int = 0) -> int | None:
    """The time step of a right code. A telephone's clock may be one step out."""
    code = _bare(typed)
    if not (key and len(code) == 6 and code.isascii() and code.isdecimal()):
        return None
    totp = TOTP(base64.b32decode(key))
    return int(totp.t()) if totp.verify(int(code), tolerance=1, min_t=after + 1) else None


def new_recovery_codes() -> list[str]:
    """Of 120 random bits each, so a fast digest is enough to store them by."""
    return [
        grouped(base64.b32encode(secrets.token_bytes(15)).decode(), "-")
        for _ in range(RECOVERY_CODES)
    ]


def digest_of(recovery_code: str) -> str:
    return hashlib.sha256(_bare(recovery_code).encode(errors="replace")).hexdigest()


def grouped(text: str, separator: str = " ") -> str:
    return separator.join(text[at : at + 4] for at in range(0, len(text), 4))


def _bare(typed: str) -> str:
    return "".join(typed.replace("-", " ").split()).upper()
