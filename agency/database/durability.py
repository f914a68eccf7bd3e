"""Whether the database has a command on its disk before it says so."""

from agency.actors import Actor
from agency.alerts.actions import open_alerts, raise_alert, withdraw_alert
from agency.database import sql
from agency.journal import writing

TOPIC = "durability"
# As our own connections have them: a role or a database can have a value of its own.
_TURNED_OFF = """SELECT name FROM unnest(ARRAY['fsync', 'synchronous_commit']) AS name
    WHERE current_setting(name) = 'off'"""


def warning() -> str:
    """Empty if all is well."""
    names = " and ".join(name for (name,) in sql.execute(_TURNED_OFF))
    return names and f"THE DATABASE HAS {names} OFF: A CRASH CAN LOSE CONFIRMED CALLS"


def tell_of_change(known: str | None) -> str:
    """Only a change raises the alarm, so that one the supervisor has acknowledged stays so."""
    found = warning()
    if found != known:
        shown = open_alerts().filter(topic=TOPIC).values_list("text", flat=True).first()
        if found != (shown or ""):
            with writing(Actor.system("timer"), "report_durability"):
                withdraw_alert(TOPIC)
                if found:
                    raise_alert(found, topic=TOPIC)
    return found
