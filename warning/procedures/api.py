from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from directory.base.errors import describe
from directory.base.rest.routes import router
from directory.base.rest.serializers import AgencySerializer, Strict
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Role
from notifications.models import Mode
from warning.procedures import duties, engine
from warning.procedures.facts.triggers import FACTS, Trigger
from warning.procedures.models import Duty, Entry, Procedure, Situation, Step
from warning.procedures.validation import check_procedure, check_step


class PlanStepSerializer(Strict, serializers.ModelSerializer[Step]):
    class Meta:
        model = Step
        exclude = ["id", "procedure", "position"]


class ProcedureSerializer(AgencySerializer):
    steps = serializers.ListSerializer[Any](child=PlanStepSerializer(), max_length=50)

    class Meta:
        model = Procedure
        exclude = ["agency"]

    def create(self, validated_data: Any) -> Procedure:
        return self.update(Procedure(), validated_data)

    def update(self, instance: Procedure, validated_data: Any) -> Procedure:
        steps = validated_data.pop("steps", None)
        super().update(instance, validated_data)
        check_procedure(instance)
        if steps is not None:
            instance.steps.all().delete()
            for position, fields in enumerate(steps, 1):
                instance.steps.create(position=position, **fields)
        for step in Step.objects.filter(procedure=instance):
            try:
                check_step(instance, step)
            except ValidationError as error:
                raise ValidationError({"steps": f"{step}: {describe(error)}"}) from None
        return instance


class TriggerSerializer(Strict):
    trigger = serializers.ChoiceField(list(FACTS))
    mode = serializers.ChoiceField(Mode.choices, default=Mode.LIVE)
    facts = serializers.DictField(default=dict)
    area = serializers.JSONField(default=None)


class RehearsedSerializer(serializers.Serializer[Any]):
    procedure = serializers.CharField()
    step = serializers.CharField()
    section = serializers.CharField()
    action = serializers.CharField()
    authority = serializers.CharField()
    applies = serializers.BooleanField()
    what = serializers.CharField()


class RehearsalSerializer(serializers.Serializer[Any]):
    steps = RehearsedSerializer(many=True)


class ProcedureViewSet(AgencyModelViewSet):
    queryset = Procedure.objects.prefetch_related("steps")
    serializer_class = ProcedureSerializer
    lookup_field = "slug"
    filterset_fields = ["trigger", "enabled"]

    @extend_schema(request=TriggerSerializer, responses=RehearsalSerializer)
    @action(["post"], detail=False, harmless=True, write_role=Role.DISPATCHER)
    def rehearse(self, request: Request) -> Response:
        """What a trigger with these facts would do. Nothing is sent or stored."""
        given = self.read(TriggerSerializer)
        trigger = Trigger(
            given["trigger"], given["mode"], "", "Rehearsal", given["facts"], given["area"]
        )
        return Response({"steps": engine.rehearse(self.agency, trigger)})


class SituationSerializer(AgencySerializer):
    class Meta:
        model = Situation
        exclude = ["agency"]


class SituationViewSet(AgencyModelViewSet):
    """The CAD nature codes, and the situations that a dispatcher can choose."""

    queryset = Situation.objects.all()
    serializer_class = SituationSerializer
    lookup_field = "slug"
    search_fields = ["name", "code", "guidance"]


class DutySerializer(serializers.ModelSerializer[Duty]):
    procedure = serializers.CharField(source="run.name")
    reference = serializers.CharField(source="run.reference")
    mode = serializers.CharField(source="run.mode")
    script = serializers.CharField()
    must_act = serializers.BooleanField()

    class Meta:
        model = Duty
        exclude = ["agency", "awaits_area", "replaced"]


class NoteSerializer(Strict):
    note = serializers.CharField(max_length=2000, default="", allow_blank=True)


class GivenBySerializer(Strict):
    given_by = serializers.CharField(max_length=100, default="", allow_blank=True)


class RefusalSerializer(GivenBySerializer, NoteSerializer):
    pass


def _action(name: str, act: Callable[..., None], body: type[Strict] | None) -> Any:
    def view(self: "DutyViewSet", request: Request, pk: str) -> Response:
        act(duty := self.get_object(), self.member, **(self.read(body) if body else {}))
        return Response(DutySerializer(duty).data)

    view.__name__ = name
    return extend_schema(request=body)(action(["post"], detail=True)(view))


class DutyViewSet(AgencyReadViewSet):
    """The steps of procedures that have been triggered, newest first."""

    queryset = Duty.objects.select_related("run", "agency")
    serializer_class = DutySerializer
    filterset_fields = ["state", "action", "run__reference"]
    write_role = Role.DISPATCHER
    page_order = "-id"

    authorise = _action("authorise", duties.authorize, GivenBySerializer)
    refuse = _action("refuse", duties.refuse, RefusalSerializer)
    done = _action("done", duties.finish, NoteSerializer)
    skip = _action("skip", duties.skip, NoteSerializer)
    retry = _action("retry", duties.retry, None)


class EntrySerializer(serializers.ModelSerializer[Entry]):
    class Meta:
        model = Entry
        exclude = ["agency"]


class LogViewSet(AgencyReadViewSet):
    """Who decided and did what, and when, about incidents, alerts and sirens."""

    queryset = Entry.objects.all()
    serializer_class = EntrySerializer
    filterset_fields = ["reference"]


router.register("procedures", ProcedureViewSet)
router.register("situations", SituationViewSet)
router.register("duties", DutyViewSet)
router.register("log", LogViewSet)
