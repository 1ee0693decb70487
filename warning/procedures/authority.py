"""Paging the officials who may authorize a step."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.base.errors import describe
from notifications.audience.finding import named_contacts
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.compose.sending import send
from notifications.content.sentences import ended, within
from warning.procedures.actions.messages import draft_for, fitting, working
from warning.procedures.models import Duty
from warning.procedures.models.procedures import Authority

PURPOSE = "authority"
_TRIES, _SECONDS_APART = 10, 60
_REST = "The dispatcher has the rest."


def ask(duty: Duty) -> str:
    if duty.authority == Authority.DISPATCHER:
        return "It waits for the dispatcher."
    about = duty.run.facts.get("summary") or duty.run.title
    coverage = duty.run.facts.get("coverage", "")
    wanted = f"Your authority is needed: {ended(duty.name)}"
    room = MAX_SMS_TEXT - len(f"{wanted}  {coverage}")
    about = within(ended(about), room, _REST)
    draft = draft_for(
        duty,
        text=fitting(f"{wanted} {about} {coverage}".strip()),
        channels=working(["sms", "voice"]),
        to=duty.officials,
        ack={"within": _SECONDS_APART, "then": [{"channels": working(["voice"])}] * (_TRIES - 1)},
        translations={},
        purpose=PURPOSE,
    )
    try:
        duty.request = send(draft)
    except ValidationError as error:
        # The dispatcher can still reach them by radio.
        return f"The officials could not be paged: {describe(error)}"
    return f"{duty.request} asks the officials."


def rehearse(duty: Duty) -> str:
    if duty.authority == Authority.AUTOMATIC:
        return ""
    if duty.authority == Authority.DISPATCHER:
        return "Once the dispatcher says so: "
    officials = named_contacts(duty.agency, duty.officials, timezone.now())[:25]
    return (
        f"Once authorized by {' or '.join(map(str, officials)) or 'an official (there is none)'}: "
    )
