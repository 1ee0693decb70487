"""Every button that acts on one existing row."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from directory.models import Contact, Membership, Role
from notifications.alarms import raising
from notifications.bridge.flow import stages
from notifications.bridge.models import Bridge
from notifications.compose import followups
from notifications.flow import answers, approval, lifecycle
from notifications.models import Alarm, Answer, Notification
from warning.cad import reporting
from warning.cad.models import Incident
from warning.console.base import back, console, given, once
from warning.eas.compose import approval as eas_approval
from warning.eas.delivery import follow_up
from warning.eas.models import Message
from warning.procedures import duties
from warning.procedures.models import Duty
from warning.sirens import activations
from warning.sirens.models import Activation
from warning.zones import changing
from warning.zones.models import ZoneChange

Field = Callable[[str], str]


def _answer(page: Notification, by: Membership, field: Field) -> str:
    named = field("contact")[:18]
    pk = int(named) if named.isdecimal() else by.contact_id or 0
    contact = get_object_or_404(Contact, agency=by.agency, pk=pk)
    if field("answer") not in Answer.values:
        raise ValidationError("Choose an answer.")
    via = "a dispatcher's reading of their text" if field("texted") else "radio or phone"
    return answers.record_answer(page, contact, field("answer"), via if named else "app", by)


def correction_from(field: Field) -> dict[str, Any]:
    if field("kind") not in followups.CORRECTIONS:
        raise ValidationError("Choose a retraction or an all-clear.")
    if field("spanish") and not field("text"):
        raise ValidationError("Give the English too, or leave both empty.")
    spanish = {"es": field("spanish")} if field("spanish") else {}
    return {"kind": field("kind"), "text": field("text"), "translations": spanish}


def _escalate(page: Notification, by: Membership, field: Field) -> None:
    step = field("step")[:4]
    answers.escalate_now(page, by, int(step) if step.isdecimal() else None)


BUTTONS: dict[str, tuple[Any, Callable[[Any, Membership, Field], Any]]] = {
    "answer": (Notification, _answer),
    "acknowledge-alarm": (Alarm, lambda row, by, _: raising.acknowledge(row, by)),
    "approve": (Notification, lambda row, by, _: approval.approve(row, by)),
    "refuse": (Notification, lambda row, by, _: approval.refuse(row, by)),
    "override": (Notification, lambda row, by, field: approval.override(row, by, field("note"))),
    "cancel": (Notification, lambda row, by, _: lifecycle.cancel(row, by)),
    "escalate": (Notification, _escalate),
    "lift": (Notification, lambda row, by, _: followups.lift(row, by)),
    "leave-untold": (ZoneChange, lambda row, by, _: changing.leave_untold(row, by)),
    "authorise": (Duty, lambda row, by, field: duties.authorize(row, by, field("given_by"))),
    "decline": (Duty, lambda row, by, field: duties.refuse(row, by, field("given_by"))),
    "done": (Duty, lambda row, by, field: duties.finish(row, by, field("note"))),
    "skip": (Duty, lambda row, by, field: duties.skip(row, by, field("note"))),
    "retry": (Duty, lambda row, by, _: duties.retry(row, by)),
    "close": (Incident, lambda row, by, _: reporting.close(row, by)),
    "pressed": (Activation, lambda row, by, _: activations.confirm(row, by)),
    "heard": (Activation, lambda row, by, f: activations.confirm_heard(row, by, f("note")[:200])),
    "start-bridge": (Bridge, lambda row, by, _: stages.start(row, by=by)),
    "end-bridge": (Bridge, lambda row, by, _: stages.end(row, by)),
    "cancel-bridge": (Bridge, lambda row, by, _: stages.cancel(row, by)),
    "approve-eas": (Message, lambda row, by, _: eas_approval.approve(row, by)),
    "handle-eas": (Message, lambda row, by, field: follow_up.mark_handled(row, by, field("note"))),
}
SENDS: dict[str, Callable[[Any, Membership, Field], Notification]] = {
    "correct": lambda row, by, field: followups.correct(row, by, **correction_from(field)),
    "resend": lambda row, by, _: followups.resend(row, by),
}


@require_POST
@console
def do(request: HttpRequest, member: Membership, button: str, pk: int) -> HttpResponse:
    field = partial(given, request)
    if button in SENDS:
        row = get_object_or_404(Notification, agency=member.agency, pk=pk)
        return once(
            request, member, lambda: f"/console/sent/{SENDS[button](row, member, field).pk}/"
        )
    if button not in BUTTONS:
        raise Http404
    if button != "answer":  # Anyone may answer their own page.
        member.require(Role.DISPATCHER)
    model, act = BUTTONS[button]
    outcome = act(get_object_or_404(model, agency=member.agency, pk=pk), member, field)
    # Whoever answers late must learn who has the page.
    is_news = button == "answer" and not field("relayed")
    messages.success(request, f"Recorded. {outcome}" if is_news else "Recorded.")
    return back(request)
