from typing import Any

from django_filters import rest_framework as filters
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS

from directory.base.errors import Conflict
from directory.base.rest.serializers import ById
from directory.base.rest.views import AgencyModelViewSet
from directory.models import Contact, Role
from directory.oncall.api.fields import OfSchedule
from directory.oncall.models import WEEKDAYS, Override, Rotation, Shift, Tier

MAX_MEMBERS = 200


class ScheduleFilter(filters.FilterSet):  # type: ignore[misc]
    schedule = filters.CharFilter("schedule__slug")
    tier = filters.ChoiceFilter(choices=Tier.choices)


class DutyFilter(ScheduleFilter):
    contact = filters.NumberFilter("contact_id")


class ShiftSerializer(OfSchedule):
    class Meta:
        model = Shift
        exclude = ["agency"]


class ShiftViewSet(AgencyModelViewSet):
    """One-off shifts, and those read from calendars. Shifts that overlap are all on call."""

    queryset = Shift.objects.select_related("schedule")
    serializer_class = ShiftSerializer
    filterset_class = DutyFilter

    def get_object(self) -> Shift:
        shift: Shift = super().get_object()
        if self.request.method not in SAFE_METHODS and shift.calendar:
            raise Conflict(
                f"This shift comes from the calendar “{shift.calendar}”. "
                "Change it there, or add an override."
            )
        return shift


class OverrideSerializer(OfSchedule):
    class Meta:
        model = Override
        exclude = ["agency"]


class OverrideViewSet(AgencyModelViewSet):
    """Someone standing in. An override wins over shifts, rotations and older overrides.

    With `replaces`, it takes only the time that that person would have had.
    """

    queryset = Override.objects.select_related("schedule")
    serializer_class = OverrideSerializer
    filterset_class = DutyFilter
    write_role = Role.DISPATCHER


class Members(serializers.ListField):
    child = ById(queryset=Contact.objects.all(), allow_null=True)

    def to_representation(self, data: Any) -> list[int | None]:
        return [member.contact_id for member in data.all()]


class RotationSerializer(OfSchedule):
    members = Members(
        min_length=1, max_length=MAX_MEMBERS, help_text="Contacts in turn; null is an open turn."
    )
    weekdays = serializers.ListField(
        child=serializers.ChoiceField(
            WEEKDAYS, error_messages={"invalid_choice": f"Use one of {', '.join(WEEKDAYS)}."}
        ),
        required=False,
        max_length=len(WEEKDAYS),
        help_text="Empty for every day. A night belongs to the day on which it starts.",
    )

    class Meta:
        model = Rotation
        exclude = ["agency"]

    def create(self, validated_data: Any) -> Rotation:
        return self.update(Rotation(), validated_data)

    def update(self, instance: Rotation, validated_data: Any) -> Rotation:
        members = validated_data.pop("members", None)
        super().update(instance, validated_data)
        if members is not None:
            instance.set_members(members)
        return RotationViewSet.queryset.get(pk=instance.pk)


class RotationViewSet(AgencyModelViewSet):
    """People who take turns, handing over at the same local time all year."""

    queryset = Rotation.objects.select_related("schedule").prefetch_related("members")
    serializer_class = RotationSerializer
    filterset_class = ScheduleFilter
