"""How the outbox treats the calls and pages of an EAS message."""

from typing import Any

from notifications.content.purposes import Purpose, register
from notifications.content.speech import VoiceResponse
from notifications.models import Answer, Delivery, Notification, Recipient
from warning.eas.delivery import confirmations, lines, paging
from warning.eas.models import Message


@register
class LineCall(Purpose):
    name = paging.LINE
    reports_hearing = True
    # A machine is exactly what should answer.
    detect_machines = False
    ring_seconds, call_tries, redial_seconds = 20, 2, 5

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse:
        return lines.script(delivery)


@register
class StatusNotice(Purpose):
    name = paging.NEWS
    partners_in_drills = True


@register
class StationPage(Purpose):
    name = paging.STATION
    reply_phrase, keys_phrase = "aired_reply", "aired_keys"
    buttons = {Answer.ACKNOWLEDGED: "We have aired it", Answer.DECLINED: "We will not air it"}
    partners_in_drills = True
    # The message raises its own alarm, once both primaries have had their turn.
    loud = False

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str | None:
        return confirmations.hear(notification, recipient, by, typed)


@register
class DrillPage(StationPage):
    """Nothing in it may speak of airing."""

    name = paging.DRILL_STATION
    reply_phrase, keys_phrase = "page_reply", "confirm_keys"
    buttons = {Answer.ACKNOWLEDGED: "We received it"}


@register
class ApprovalPage(Purpose):
    name = paging.APPROVAL
    reply_phrase, keys_phrase = "approval_reply", "approval_keys"
    buttons = {Answer.ACKNOWLEDGED: "Approve", Answer.DECLINED: "Refuse"}
    needs_code = decline_ends = partners_in_drills = True

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str | None:
        """The next scheduled job acts on it, since the message's lock cannot be taken from here."""
        message = Message.objects.filter(request=notification).first()
        if message is None or notification.acknowledged_by_id != recipient.contact_id:
            return None
        if message.state != Message.State.AWAITING_APPROVAL:
            return f"{message} is already {message.state}. This answer changes nothing."
        if message.is_stale:
            return f"{message} has expired. This answer changes nothing."
        if notification.answer == Answer.ACKNOWLEDGED:
            return f"You approved {message}. It is going to the stations."
        return f"{message} was not approved. Nothing will be sent."
