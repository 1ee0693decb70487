from typing import Any

from django.db.models import QuerySet
from rest_framework.serializers import ChoiceField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from directory.models import Agency
from notifications.models import Mode
from warning.procedures.actions.registry import Action, NothingToDo, register
from warning.procedures.models import Duty
from warning.sirens import activations
from warning.sirens.models import Activation


@register
class Sound(Action):
    name = "siren"

    class Params(Strict):
        signal = ChoiceField(["warning", "emergency", "test", "quiet"], required=False)
        sites = ListField(child=IntegerField(), required=False)
        repeat = ListField(child=IntegerField(min_value=60, max_value=86_400), required=False)

    def validate(self, agency: Agency, params: dict[str, Any]) -> None:
        activations.check_sites(agency, params.get("sites", []))

    def _fields(self, duty: Duty) -> dict[str, Any]:
        if duty.run.mode == Mode.DRILL:
            raise NothingToDo("A drill never sounds a siren.")
        return {"signal": Activation.Signal.WARNING} | dict(
            self.Params().run_validation(duty.params)
        )

    def rehearse(self, duty: Duty) -> str:
        by_hand = not activations.system_of(duty.agency).controller_url
        return f"{Activation(**self._fields(duty))}, by {'hand' if by_hand else 'the controller'}."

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
        return f"{ordered}."

    def stand_down(self, duty: Duty) -> None:
        activations.withdraw(self._its(duty))

    def _its(self, duty: Duty) -> QuerySet[Activation]:
        sites = [int(site) for site in duty.params.get("sites", [])]
        return Activation.objects.filter(
            agency=duty.agency, reference=duty.run.reference, sites=sites
        )
