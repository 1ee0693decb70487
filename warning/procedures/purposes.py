from typing import Any

from notifications.content.purposes import Purpose, register
from notifications.models import Answer, Notification, Recipient
from warning.procedures import authority, duties
from warning.procedures.models import Duty
from warning.procedures.models.runs import log


@register
class AuthorityRequest(Purpose):
    name = authority.PURPOSE
    reply_phrase = "approval_reply"
    keys_phrase = "approval_keys"
    buttons = {Answer.ACKNOWLEDGED: "Authorize", Answer.DECLINED: "Refuse"}
    needs_code = decline_ends = True

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str:
        if (duty := Duty.objects.filter(request=notification).first()) is None:
            return "A newer request has replaced that one. This answer changes nothing."
        duty.lock()
        duty.lapse_if_stale()
        if duty.state != Duty.State.AWAITING_AUTHORITY:
            words = f"{duty}: {recipient.name} answered “{recipient.answer}” after the decision."
            log(duty.agency, duty.run.reference, words)
            who = f", by {duty.authorised_by}" if duty.authorised_by else ""
            state = duty.get_state_display().lower()
            return f'"{duty}" is already {state}{who}. Call the dispatcher to change that.'
        if recipient.answer == Answer.DECLINED:
            duty.move_to(Duty.State.REFUSED, "", recipient.name)
            return f'You refused "{duty}".'
        duties.grant(duty, recipient.name)
        return f'You authorized "{duty}".'
