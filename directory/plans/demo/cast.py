"""What demo.yaml may say about the people to invent."""

from typing import Any

from django.core.exceptions import ValidationError
from rest_framework import serializers

from directory.base.rest.serializers import Strict

MAX_RESIDENTS = 20_000


class _Person(Strict):
    title = serializers.CharField(max_length=200)
    groups = serializers.ListField(child=serializers.CharField(), default=list)
    on_call = serializers.ListField(child=serializers.CharField(), default=list)


class _Town(Strict):
    name = serializers.CharField(max_length=100)
    latitude = serializers.FloatField(min_value=-90, max_value=90)
    longitude = serializers.FloatField(min_value=-180, max_value=180)
    meters = serializers.IntegerField(min_value=10, max_value=50_000, default=800)
    weight = serializers.IntegerField(min_value=1, max_value=1000, default=1)

    def to_internal_value(self, data: Any) -> Any:
        # Plans written for the first release spell it the British way.
        if isinstance(data, dict):
            data = {"meters" if name == "metres" else name: value for name, value in data.items()}
        return super().to_internal_value(data)


class _Cast(Strict):
    area_codes = serializers.ListField(
        child=serializers.IntegerField(min_value=201, max_value=999), default=list
    )
    state = serializers.CharField(max_length=50, default="")
    residents = serializers.IntegerField(min_value=0, max_value=MAX_RESIDENTS, default=200)
    staff = serializers.ListField(child=_Person(), default=list, max_length=200)
    towns = serializers.ListField(child=_Town(), default=list)


def read_cast(data: Any) -> dict[str, Any]:
    reader = _Cast(data=data)
    if not reader.is_valid():
        raise ValidationError(_lines(reader.errors))
    return dict(reader.validated_data)


def _lines(errors: Any) -> list[str]:
    if isinstance(errors, list):
        return [str(error) for error in errors]
    return [
        f"{f'item {name + 1}' if isinstance(name, int) else name}: {line}"
        for name, inner in errors.items()
        for line in _lines(inner)
    ]
