from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import CharField, ChoiceField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from directory.models import Agency
from notifications.models import Mode
from warning.procedures.actions.registry import Action, NothingToDo, register
from warning.procedures.models import Duty
from warning.sirens import activations, repeats
from warning.sirens.models import Activation


def _repeating(activation: Activation) -> str:
    if activation.repeat_until is None:
        return ""
    until = activation.repeat_until.astimezone(activation.agency.zone)
    return f" It repeats until {until:%H:%M}, unless you close the incident or send Cancel."


@register
class Sound(Action):
    name = "siren"

    class Params(Strict):
        signal = ChoiceField(["warning", "emergency", "test", "quiet"], required=False)
        sites = ListField(child=IntegerField(), required=False)
        repeat = ListField(child=IntegerField(min_value=60, max_value=86_400), required=False)
        until = CharField(required=False, allow_blank=True)

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        activations.check_sites(agency, params.get("sites", []))

    def _fields(self, duty: Duty) -> dict[str, Any]:
        if duty.run.mode == Mode.DRILL:
            raise NothingToDo("A drill never sounds a siren.")
        fields = {"signal": Activation.Signal.WARNING, **self.Params().run_validation(duty.params)}
        until = fields.pop("until", "")
        if fields.get("repeat") and duty.run.expires_at is None:
            fields["repeat_until"] = repeats.end_of(until, duty.agency.zone)
        return fields

    def rehearse(self, duty: Duty) -> str:
        by_hand = not activations.system_of(duty.agency).controller_url
        would = Activation(agency=duty.agency, **self._fields(duty))
        return f"{would}, by {'hand' if by_hand else 'the controller'}.{_repeating(would)}"

    def perform(self, duty: Duty) -> str:
        run, fields = duty.run, self._fields(duty)
        if fields.get("repeat"):
            # A raised threat starts the cycles afresh, and must not run two sets at once.
            activations.withdraw(self._its(duty).filter(cycle__gt=1), why="begun afresh.")
        ordered = activations.order(
            duty.agency,
            run.mode,
            reason=run.title,
            by=duty.authorised_by,
            reference=run.reference,
            **fields,
        )
        return f"{ordered}.{_repeating(ordered)}"

    def stand_down(self, duty: Duty) -> None:
        activations.withdraw(self._its(duty))

    def _its(self, duty: Duty) -> QuerySet[Activation]:
        sites = [int(site) for site in duty.params.get("sites", [])]
        return Activation.objects.filter(
            agency=duty.agency, reference=duty.run.reference, sites=sites
        )
