from dataclasses import replace

from rest_framework.serializers import CharField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from warning.eas.compose.drafts import EasDraft, build
from warning.eas.compose.originating import originate
from warning.eas.delivery.withdrawal import stand_down
from warning.eas.models import Message
from warning.procedures.actions.registry import Action, register
from warning.procedures.models import Duty


@register
class Eas(Action):
    """Drafts the message. Only a notifier originates, so it always waits for theirs."""

    name = "eas"
    slow = True

    class Params(Strict):
        notifier = CharField()
        event = CharField()
        locations = ListField(child=CharField(), min_length=1)
        valid_minutes = IntegerField()
        text = CharField()

    def _draft(self, duty: Duty) -> EasDraft:
        run = duty.run
        return EasDraft(duty.agency, run.mode, reference=run.reference, **duty.params)

    def rehearse(self, duty: Duty) -> str:
        message, _ = build(self._draft(duty))
        return f"{message.notifier} is asked to send: “{message.script}”"

    def perform(self, duty: Duty) -> str:
        message = originate(replace(self._draft(duty), duty=duty))
        return f"EAS message {message.pk} waits for {message.notifier}."

    def stand_down(self, duty: Duty) -> None:
        for message in Message.objects.filter(duty=duty):
            stand_down(message)
