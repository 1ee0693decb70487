"""The steps that need nothing but the outbox and the dispatcher."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from rest_framework.serializers import CharField, DictField, IntegerField

from directory.base.rest.serializers import Strict
from directory.formats.addresses import as_dialed
from directory.models import Agency, Contact
from notifications.compose.audiences import AudienceSerializer
from notifications.compose.drafts import Draft, check_names
from notifications.compose.narrowing import narrow, spare
from notifications.compose.requests import AckSerializer, channel_list
from notifications.flow import lifecycle
from notifications.models import Mode, Notification, Policy, State
from warning.procedures.actions.messages import (
    Sends,
    already_told,
    draft_for,
    earlier_rounds,
    working,
)
from warning.procedures.actions.registry import Action, NothingToDo, register
from warning.procedures.facts.triggers import Trigger
from warning.procedures.models import Duty

# Plans from before there was a whole message put one together in this way.
_TWO_HALVES = "{summary} {instruction}"


class Words(Strict):
    text = CharField()
    translations = DictField(child=CharField(), required=False)
    subject = CharField(required=False)
    details = CharField(required=False)
    channels = channel_list(required=False)


@register
class Notify(Sends):
    name = "notify"
    for_staff = True

    class Params(Words):
        to = AudienceSerializer()

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        check_names(agency, params["to"])

    def replaces(self, duty: Duty) -> Iterable[Duty]:
        return earlier_rounds(duty).filter(name=duty.name, run__procedure=duty.run.procedure)


@register
class Page(Sends):
    name = "page"
    for_staff = True

    class Params(Words):
        policy = CharField(required=False)
        to = AudienceSerializer(required=False)
        ack = AckSerializer(required=False)

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        if "policy" in params:
            self._policy(agency, params["policy"])
        else:
            check_names(agency, params.get("to", {}))

    def _policy(self, agency: Agency, slug: str) -> Policy:
        if policy := Policy.objects.filter(agency=agency, slug=slug).first():
            return policy
        raise ValidationError(f"There is no policy “{slug}”.")

    def draft(self, duty: Duty) -> Draft:
        if slug := duty.params.get("policy"):
            return draft_for(duty, policy=self._policy(duty.agency, slug), channels=[])
        ack = duty.params.get("ack", {})
        then = [
            step | ({"channels": working(step["channels"])} if "channels" in step else {})
            for step in ack.get("then", [])
        ]
        return draft_for(duty, ack=ack | {"then": then})


@register
class CallOut(Sends):
    """To the trigger's own area. The procedure is the standing approval."""

    name = "callout"
    Params = Words
    slow = follows_area = may_be_empty = True

    def fill(self, params: dict[str, Any], trigger: Trigger) -> Any:
        """A warning goes in Spanish too, and with a link, though the step ask for neither."""
        if "message" not in trigger.facts:
            return super().fill(params, trigger)
        text = "{message}" if params.get("text") == _TWO_HALVES else params.get("text", "")
        translations = {"es": "{summary_es}"} | params.get("translations", {})
        link = "" if "{link}" in text else trigger.facts.get("link", "")
        words = {"subject": "{headline}", "details": "{description}\n\n{link}"} | params
        words |= {"text": text, "translations": translations}
        return super().fill(words, trigger) | {"link": link}

    def draft(self, duty: Duty) -> Draft:
        if duty.run.mode == Mode.DRILL:
            raise NothingToDo("A drill cannot reach the public.")
        if not duty.run.area:
            raise ValidationError("There is no area for it. Draw one, and send it by hand.")
        to = {"area": duty.run.area, "except_recipients_of": already_told(duty)}
        draft = draft_for(duty, to=to, standing_approval=f"{duty.run.name}, {duty.section}.")
        # A weather warning has an end of its own.
        draft.until_lifted = not duty.run.reference.startswith("weather:")
        if lapsed := Notification.objects.filter(pk=duty.params.get("resumes", 0)).first():
            draft.to, draft.kind, draft.resend_of = {"unreached": lapsed.pk}, lapsed.kind, lapsed
        return draft

    def perform(self, duty: Duty) -> str:
        if duty.run.area:
            spare(already_told(duty), duty.run.area)
        outcome = super().perform(duty)
        # One warning is often cancelled because another has taken its place.
        source, colon, _ = duty.run.reference.partition(":")
        if duty.notification and source == "weather":
            lifecycle.stop_all_clears(duty.notification, Q(reference__startswith=source + colon))
        return outcome

    def replaces(self, duty: Duty) -> Iterable[Duty]:
        return earlier_rounds(duty)

    def narrow(self, duty: Duty, area: dict[str, Any]) -> None:
        for one in duty.notification.all_sends() if duty.notification else []:
            narrow(one, area)

    def follow_expiry(self, duty: Duty, params: dict[str, Any]) -> None:
        super().follow_expiry(duty, params)
        sent = duty.notification
        if sent and sent.state == State.EXPIRED and not (sent.lifted_at or sent.updates.exists()):
            # The extension came after it had stopped, so it is taken up where it left off.
            again = {"name": duty.name, "action": duty.action, "params__resumes": sent.pk}
            if not (sent.resends.exists() or duty.run.duties.filter(**again).exists()):
                duty.run.duties.create(
                    agency=duty.agency,
                    name=duty.name,
                    section=duty.section,
                    action=duty.action,
                    authority=duty.authority,
                    authorised_by=duty.authorised_by,
                    params=params | {"resumes": sent.pk},
                )


@register
class Task(Action):
    name = "task"
    leaves = Duty.State.TO_DO

    class Params(Strict):
        script = CharField()
        call = CharField(required=False, help_text="The external id of the contact to phone.")
        every_minutes = IntegerField(min_value=1, max_value=1440, required=False)

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        if "call" in params and not self._contact(agency, params["call"]):
            raise ValidationError(f"No contact has the external id “{params['call']}”.")

    def _contact(self, agency: Agency, external_id: str) -> Contact | None:
        return Contact.objects.filter(agency=agency, external_id=external_id).first()

    def _phone(self, duty: Duty) -> str:
        if "call" not in duty.params:
            return ""
        contact = self._contact(duty.agency, duty.params["call"])
        # A person dials it, so a published number that nobody has confirmed is shown too.
        numbers = [
            as_dialed(point.address) + ("" if point.confirmed else " (unconfirmed)")
            for point in (contact.points.filter(channel="voice") if contact else [])
        ]
        return f"{contact or duty.params['call']}: {', '.join(numbers) or 'no number on file'}"[
            :300
        ]

    def rehearse(self, duty: Duty) -> str:
        return f"The dispatcher is told: “{duty.script}” {self._phone(duty)}".strip()

    def perform(self, duty: Duty) -> str:
        duty.phone = self._phone(duty)
        return ""
