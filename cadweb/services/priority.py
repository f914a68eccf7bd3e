"""Keeps long work behind dispatch when the cores are few."""

import os
import time
from contextlib import suppress
from pathlib import Path

#: A third of an ordinary process's share of a busy core, so that the work still ends.
NICENESS = 5
TRIES, PAUSE_SECONDS = 10, 0.11


def stand_back() -> None:
    """Lower the priority of this thread, and of the threads and children that it starts later."""
    if os.nice(0) < NICENESS:
        os.setpriority(os.PRIO_PROCESS, 0, NICENESS)
    # A terminal's session is shared with its user's other work, so it is left alone.
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            _lower_session()


def _lower_session() -> None:
    """With autogrouping on, Linux shares cores by session, and niceness counts only inside one."""
    for _ in range(TRIES):
        try:
            Path("/proc/self/autogroup").write_text(str(NICENESS))
        except BlockingIOError:
            # Ordinary users get ten such changes a second between them.
            time.sleep(PAUSE_SECONDS)
        else:
            return
