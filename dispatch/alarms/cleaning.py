"""Makes whatever a receiver sent fit to store, and keeps as much of it as it can."""

import hashlib
import re

from agency.codes.zeros import unpadded

MAX_NUMBER = 20
#: With a site's name and advice, it still fits in one remark.
MAX_TEXT = 1500
MAX_KEY = 100
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def site_key(number: str) -> str:
    """Site 42 is site 0042, as receivers pad the number and spreadsheets strip it."""
    return unpadded(" ".join(number.split()))


def kept_text(text: str, most: int = MAX_TEXT) -> str:
    text = " ".join(_UNSTORABLE.sub(" ", text).split())
    return text if len(text) <= most else f"{text[:most]}… (CUT FROM {len(text):,} CHARACTERS)"


def kept_number(number: str) -> str:
    """NULs at the ends are padding. Any other harm leaves a mark that no site on file can have."""
    number = site_key(_UNSTORABLE.sub("?", number.strip("\0 \t\r\n")))
    if len(number) <= MAX_NUMBER:
        return number
    # The digest keeps apart two numbers that begin alike.
    return f"{number[: MAX_NUMBER - 7]}…{digest(number)[:6].upper()}"


def kept_key(key: str) -> str:
    return digest(key) if len(key) > MAX_KEY or _UNSTORABLE.search(key) else key


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()
