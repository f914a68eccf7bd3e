"""The command language: a typed line becomes a frozen command. No Django here.

`grammar` has the table of verbs. Each subject enters its own from its `syntax`, which this gathers.
"""

import dispatch.consoles.syntax
import dispatch.duty.syntax
import dispatch.emergencies.syntax
import dispatch.events.syntax
import dispatch.fire.syntax
import dispatch.history.syntax
import dispatch.inquiries.syntax
import dispatch.lookouts.syntax
import dispatch.messages.syntax
import dispatch.mobile.syntax
import dispatch.moves.syntax
import dispatch.parties.syntax
import dispatch.passon.syntax
import dispatch.recommendation.syntax
import dispatch.reference.syntax
import dispatch.scheduled.syntax
import dispatch.timers.syntax
import dispatch.tows.syntax
import dispatch.units.syntax  # noqa: F401
from agency import moved
from dispatch.language.grammar import VERBS, Command, Key, Verb, split

__all__ = ["VERBS", "Command", "Key", "Verb", "split"]

__getattr__ = moved.forward(__name__)
