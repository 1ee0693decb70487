from notifications.audio import dictation
from notifications.audio.models import Dictation
from notifications.channels.errors import explain
from notifications.content.purposes import Purpose, register
from notifications.content.speech import VoiceResponse
from notifications.models import Delivery, Notification


@register
class Dictating(Purpose):
    name = dictation.PURPOSE
    watched = False
    other_channels = False
    detect_machines = False
    call_tries = 1

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse:
        return dictation.invite(Dictation.objects.get(call=delivery.notification_id))

    def ended(self, notification: Notification) -> None:
        last = notification.deliveries.order_by("pk").last()
        error = "The call ended before a message was kept."
        if last and last.error:
            error = f"The call failed: {explain(last.error)}."
        for row in Dictation.objects.filter(call=notification):
            dictation.call_ended(row, error)
