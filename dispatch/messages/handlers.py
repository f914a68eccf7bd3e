from agency.errors import refuse
from dispatch.desk import Desk, Reply, handles
from dispatch.messages.actions import mark_read, send_canned, send_message
from dispatch.messages.models import Message, MessageKind
from dispatch.messages.queries import as_lines, log_of, unread_by
from dispatch.messages.syntax import Canned, MessageLog, ReadMessage, SendMessage
from dispatch.units.handlers import unit_at


def read_out(desk: Desk, message: Message) -> Reply:
    outcome = mark_read(actor=desk.actor, message=message)
    return Reply.of(outcome, show="lines", lines=as_lines([message]))


@handles(SendMessage)
def _send_message(desk: Desk, command: SendMessage) -> Reply:
    return Reply.of(send_message(actor=desk.actor, to=command.to, text=command.text))


@handles(ReadMessage)
def _read_message(desk: Desk, command: ReadMessage) -> Reply:
    unread = unread_by(desk.actor)
    if command.key is not None:
        wanted = unread.filter(pk=command.key).first()
        return read_out(desk, wanted or refuse(f"YOU HAVE NO UNREAD MESSAGE {command.key}"))
    return read_out(desk, first) if (first := unread.first()) else Reply("NO MESSAGES")


@handles(MessageLog)
def _message_log(desk: Desk, command: MessageLog) -> Reply:
    """The log shows the text, so the operator's own are now read. A hit waits for its own RM."""
    log, unread = log_of(desk.actor), set(unread_by(desk.actor))
    for message in log:
        if message in unread and not message.is_hit:
            mark_read(actor=desk.actor, message=message)
    return Reply(f"MESSAGES: {len(log)}", show="lines" if log else "", lines=as_lines(log))


@handles(Canned)
def _canned(desk: Desk, command: Canned) -> Reply:
    unit, kind = unit_at(desk, command.unit), MessageKind(command.kind)
    return Reply.of(send_canned(actor=desk.actor, unit=unit, kind=kind))
