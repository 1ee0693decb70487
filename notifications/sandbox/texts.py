"""Texts in both directions, their receipts, and the opt-out words."""

import time
from dataclasses import dataclass, field

from notifications.sandbox import markup
from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.network import API_VERSION, Network, new_sid
from notifications.sandbox.timers import Script
from notifications.sandbox.webhooks import ApplicationError, fetch, notify

MAX_BODY = 1600
OPT_OUT = {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
OPT_IN = {"START", "UNSTOP", "YES"}
# With these the message never left Twilio; with any other, the handset's carrier gave up.
_NEVER_LEFT = {21610, 30001, 30002, 30036}


@dataclass(slots=True, eq=False)
class Message:
    to: str
    sender: str
    body: str
    direction: str
    status: str
    params: dict[str, str] = field(default_factory=dict)
    error_code: int | None = None
    sid: str = field(default_factory=lambda: new_sid("SM"))
    at: float = field(default_factory=lambda: time.time())

    @property
    def reached_phone(self) -> bool:
        return self.direction != "inbound" and self.error_code is None


def send(
    network: Network, to: str, sender: str, params: dict[str, str], direction: str = "outbound-api"
) -> Message:
    behaviour = network.behaviour(to)
    if (to, sender) in network.opted_out:
        raise Refusal(21610, f"{to} has opted out of texts from {sender}.")
    if (error := behaviour.sms_error) and behaviour.sms_error_at == "create":
        raise Refusal(error, f"The sandbox was told to refuse texts to {to}.")
    status = "delivered" if not error else "failed" if error in _NEVER_LEFT else "undelivered"
    message = Message(to, sender, params["Body"], direction, status, params, error)
    network.sent.append(message)
    return _keep(network, message, to)


def receipts(network: Network, message: Message) -> Script[None] | None:
    url, manner = message.params.get("StatusCallback"), network.carrier.receipts
    if not url or manner == "none":
        return None
    statuses = ["failed"] if message.status == "failed" else ["sent", message.status]
    statuses = {"twice": statuses * 2, "reversed": statuses[::-1]}.get(manner, statuses)
    forms = [_receipt(message, status) for status in statuses]
    return notify(network, url, *forms, bulk=True)


def receive(network: Network, sender: str, to: str, body: str) -> Message:
    """A handset texts us."""
    if not isinstance(body, str) or len(body) > MAX_BODY:
        raise ValueError(f"body must be text of at most {MAX_BODY} characters.")
    body.encode()  # Half a surrogate pair could not be signed.
    if (word := body.strip().upper()) in OPT_OUT:
        network.opted_out.add((sender, to))
    elif word in OPT_IN:
        network.opted_out.discard((sender, to))
    message = _keep(network, Message(to, sender, body, "inbound", "received"), sender)
    network.timers.start(_hand_over(network, message))
    return message


def _keep(network: Network, message: Message, handset: str) -> Message:
    network.messages[message.sid] = message
    network.messages_to[message.to].append(message)
    network.threads[handset].append(message)
    return message


def _fields(message: Message, status: str) -> dict[str, str]:
    return {
        "ApiVersion": API_VERSION,
        "MessageSid": message.sid,
        "SmsSid": message.sid,
        "SmsStatus": status,
        "From": message.sender,
        "To": message.to,
    }


def _receipt(message: Message, status: str) -> dict[str, str]:
    form = _fields(message, status) | {"MessageStatus": status}
    if message.error_code and status != "sent":
        form["ErrorCode"] = str(message.error_code)
    if service := message.params.get("MessagingServiceSid"):
        form["MessagingServiceSid"] = service
    return form


def _hand_over(network: Network, message: Message) -> Script[None]:
    form = _fields(message, "received") | {"Body": message.body, "NumMedia": "0"}
    try:
        fetched = yield from fetch(network, network.account.sms_url, form)
        for verb in markup.read(fetched, "Message") if fetched[2] else []:
            body = "".join(verb.itertext()).strip()
            send(network, message.sender, message.to, {"Body": body}, "outbound-reply")
    except (ApplicationError, Refusal) as error:
        network.complain(error.code, str(error))
