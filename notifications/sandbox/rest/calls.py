"""The Calls resource."""

import re

from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.calls import LIVE, UNANSWERED
from notifications.sandbox.conferences import KICKED
from notifications.sandbox.dialling import dial_out
from notifications.sandbox.phones import E164
from notifications.sandbox.rest import shapes
from notifications.sandbox.rest.operations import PAGING, Request, operation
from notifications.sandbox.rest.shapes import Json
from notifications.sandbox.verbs import converse

_SCRIPT = "Url Method Twiml FallbackUrl FallbackMethod StatusCallback StatusCallbackMethod"
_CREATE = (
    f"To From {_SCRIPT} StatusCallbackEvent Timeout TimeLimit SendDigits MachineDetection"
    " MachineDetectionTimeout MachineDetectionSpeechThreshold MachineDetectionSilenceTimeout"
    " MachineDetectionSpeechEndThreshold"
)
_EVENTS = {"initiated", "ringing", "answered", "completed"}


@operation("POST", "Calls.json", _CREATE, creates=True)
def create(request: Request) -> Json:
    params = request.params
    if not E164.fullmatch(params.get("To", "")):
        raise Refusal(21211, f"Invalid 'To' phone number: {params.get('To', '')}")
    if not params.get("From"):
        raise Refusal(21213, "A 'From' phone number is required.")
    if not params.get("Url") and not params.get("Twiml"):
        raise Refusal(21205, "Url or Twiml is required.")
    if not re.fullmatch(r"[0-9A-D#*wW]{0,32}", params.get("SendDigits", "")):
        raise Refusal(21206, "SendDigits takes up to 32 of 0-9, A-D, #, *, w and W.")
    if not set(params.get("StatusCallbackEvent", [])) <= _EVENTS:
        raise Refusal(21626, "Each StatusCallbackEvent must be one event, in its own parameter.")
    _check_script(request)
    request.number("Timeout", 1, 600)
    request.number("TimeLimit", 1, 86_400)
    request.number("MachineDetectionTimeout", 3, 59)
    request.choice("MachineDetection", "Enable", "DetectMessageEnd")
    return shapes.call(request.network.account, dial_out(request.network, params))


@operation("GET", "Calls/{Sid}.json")
def fetch(request: Request) -> Json:
    return shapes.call(request.network.account, request.find(request.network.calls))


@operation("GET", "Calls.json", f"To From Status {PAGING}")
def listing(request: Request) -> Json:
    network, to = request.network, request.params.get("To")
    rows = network.calls_to.get(to, []) if to else list(network.calls.values())
    return request.page(
        "calls", rows, shapes.call, lambda c: request.matches(From=c.sender, Status=c.status)
    )


@operation("POST", "Calls/{Sid}.json", f"Status {_SCRIPT}")
def update(request: Request) -> Json:
    call, params = request.find(request.network.calls), request.params
    status = request.choice("Status", "canceled", "completed")
    redirect = not status and (params.get("Url") or params.get("Twiml"))
    _check_script(request)
    allowed = UNANSWERED if status == "canceled" else ("in-progress",) if redirect else LIVE
    if call.status not in allowed:
        raise Refusal(21220, f"The call is {call.status}, so it cannot be changed in that way.")
    call.params = call.params | {k: v for k, v in params.items() if k.startswith("StatusCallback")}
    if status:
        call.end("canceled" if call.status in UNANSWERED else "completed", KICKED)
    elif redirect:
        call.run(converse(call, params))
    return shapes.call(request.network.account, call)


def _check_script(request: Request) -> None:
    if len(request.params.get("Twiml", "")) > 4000:
        raise Refusal(32018, "Twiml is longer than 4000 characters.")
    request.check_urls(21205, "Url", "FallbackUrl")
    request.check_urls(21609, "StatusCallback")
    for name in ("Method", "FallbackMethod", "StatusCallbackMethod"):
        request.choice(name, "GET", "POST")


OPERATIONS = (create, fetch, listing, update)
