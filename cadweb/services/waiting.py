"""No wait of starting or stopping is silent for long, and none is endless."""

import sys
import time
from collections.abc import Iterator

from cadweb.errors import SetupError

QUIET_SECONDS = 30


def waiting_for(what: str, seconds: float, advice: str, *, poll: float = 0.02) -> Iterator[None]:
    """Loop over it, and leave the loop once the thing has happened."""
    began, said = time.monotonic(), False
    while True:
        yield
        waited = time.monotonic() - began
        if waited > seconds:
            raise SetupError(f"Gave up after {seconds:g} s of waiting for {what}. {advice}")
        if waited > QUIET_SECONDS and not said:
            print(f"Still waiting for {what}, for up to {seconds:g} s. {advice}", file=sys.stderr)
            said = True
        time.sleep(poll)
