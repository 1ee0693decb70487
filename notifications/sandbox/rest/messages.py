"""The Messages resource."""

import math
from datetime import UTC, datetime

from notifications.sandbox import texts
from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.phones import E164
from notifications.sandbox.rest import shapes
from notifications.sandbox.rest.operations import PAGING, Request, operation
from notifications.sandbox.rest.shapes import Json

_CREATE = "To From MessagingServiceSid Body StatusCallback ValidityPeriod RiskCheck SmartEncoded"


@operation("POST", "Messages.json", _CREATE, creates=True)
def create(request: Request) -> Json:
    network, params = request.network, request.params
    service = params.get("MessagingServiceSid")
    if not params.get("To"):
        raise Refusal(21604, "A 'To' phone number is required.")
    if not E164.fullmatch(params["To"]):
        raise Refusal(21211, f"Invalid 'To' phone number: {params['To']}")
    if not params.get("From") and not service:
        raise Refusal(21603, "A 'From' or 'MessagingServiceSid' is required.")
    if not params.get("Body"):
        raise Refusal(21602, "Message body is required.")
    if len(params["Body"]) > texts.MAX_BODY:
        raise Refusal(21617, f"The body is longer than {texts.MAX_BODY} characters.")
    request.number("ValidityPeriod", 1, 36_000)
    request.choice("RiskCheck", "enable", "disable")
    request.check_urls(21609, "StatusCallback")
    message = texts.send(
        network, params["To"], params.get("From") or network.account.number, params
    )
    request.receipts = texts.receipts(network, message)
    first = {"status": "accepted" if service else "queued", "date_sent": None, "error_code": None}
    return shapes.message(network.account, message) | first


@operation("GET", "Messages/{Sid}.json")
def fetch(request: Request) -> Json:
    return shapes.message(request.network.account, request.find(request.network.messages))


@operation("GET", "Messages.json", f"To From DateSent> DateSent< {PAGING}")
def listing(request: Request) -> Json:
    network, to = request.network, request.params.get("To")
    rows = network.messages_to.get(to, []) if to else list(network.messages.values())
    first, last = _moment(request, "DateSent>", 0), _moment(request, "DateSent<", math.inf)
    return request.page(
        "messages",
        rows,
        shapes.message,
        lambda text: request.matches(From=text.sender) and first <= int(text.at) <= last,
    )


def _moment(request: Request, name: str, default: float) -> float:
    if not (value := request.params.get(name)):
        return default
    try:
        moment = datetime.fromisoformat(value)
    except ValueError:
        raise Refusal(20001, f"{name} is not a date: {value!r}") from None
    whole_day = 86_399 if name.endswith("<") and len(value) == 10 else 0
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() + whole_day


OPERATIONS = (create, fetch, listing)
