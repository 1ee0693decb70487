from typing import Any

from notifications.bridge.activation import paging, statements
from notifications.bridge.calls.greeting import greet
from notifications.bridge.flow import dialing, notices
from notifications.bridge.flow.airing import note_airing
from notifications.bridge.models import Bridge
from notifications.content.purposes import Purpose, register
from notifications.content.speech import VoiceResponse
from notifications.models import Answer, Delivery, Notification, Recipient, State
from notifications.replies.calls import PAGE_KEYS


def _bridge_of(notification: Notification) -> Bridge:
    return Bridge.objects.get(pk=notification.reference.partition(":")[2])


@register
class Calls(Purpose):
    name = dialing.CALLS
    watched = False
    needs_key = partners_in_drills = redials_first = True
    # The key keeps voicemail out, without the seconds of silence that detection costs.
    other_channels = detect_machines = False
    ring_seconds, call_tries, redial_seconds = 20, 2, 3

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse:
        return greet(_bridge_of(delivery.notification), delivery)


@register
class StatementPage(Purpose):
    name = statements.PURPOSE

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse | None:
        return paging.call_for(delivery, machine)

    def key(self, delivery: Delivery, digits: str) -> VoiceResponse | None:
        return None if digits in PAGE_KEYS else paging.call_for(delivery)


@register
class Notice(Purpose):
    name = notices.NOTICE
    partners_in_drills = True
    # A call would take the line that the bridge is ringing.
    other_channels = False


@register
class Wire(Purpose):
    name = notices.WIRE


@register
class Script(Notice):
    name = notices.SCRIPT
    reply_phrase = "aired_reply"
    buttons = {Answer.ACKNOWLEDGED: "We aired it", Answer.DECLINED: "We will not air it"}
    # A bare "ok" means that the script came, not that it was aired.
    needs_code = True
    loud = False

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str | None:
        theirs = notification.deliveries.filter(contact=recipient.contact_id)
        sharers = notification.deliveries.filter(address__in=theirs.values("address"))
        alike = notification.recipients.filter(answer=recipient.answer)
        ids = {*alike.filter(contact__in=sharers.values("contact")).values_list("contact")}
        bridge, aired = _bridge_of(notification), recipient.answer != Answer.DECLINED
        for leg in bridge.legs.filter(contact__in=[recipient.contact_id, *(i[0] for i in ids)]):
            note_airing(leg, aired, "in answer to the script", by)
        words = f"{recipient.name} is down as {'having aired' if aired else 'not airing'} it."
        if notification.state == State.CANCELLED:
            return f"{words} That message has been {bridge.state}: do not air it again."
        return f"Thank you. {words}"
