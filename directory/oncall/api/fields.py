import re
from datetime import datetime
from typing import Any

from django.db import models
from rest_framework import serializers

from directory.base.rest.serializers import AgencySerializer, BySlug
from directory.oncall.models import Schedule, validate_year


class Moment(serializers.DateTimeField):
    """A time; without an offset, the agency's."""

    def to_internal_value(self, value: Any) -> datetime:
        if isinstance(value, str):
            # An unescaped + in a query string arrives as a space.
            value = re.sub(r"([T ]\d\d:?\d\d[\d:.,]*) (\d\d(:?\d\d)?)$", r"\1+\2", value.strip())
        return super().to_internal_value(value)

    def enforce_timezone(self, value: datetime) -> datetime:
        validate_year(value)
        # DRF would refuse the hour that the clocks repeat, even given with its offset.
        if value.tzinfo:
            return value.astimezone(self.default_timezone())
        return super().enforce_timezone(value)


class OfSchedule(AgencySerializer):
    serializer_field_mapping = {
        **AgencySerializer.serializer_field_mapping,
        models.DateTimeField: Moment,
    }

    schedule = BySlug(queryset=Schedule.objects.all())


class Person(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
