import copy
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, QuerySet
from rest_framework import serializers

from directory.base.scoping import validate_in_agency
from directory.models import Agency


def agency_of(field: serializers.Field[Any, Any, Any, Any]) -> Agency:
    agency: Agency = field.context["view"].agency
    return agency


class Strict(serializers.Serializer[Any]):
    """Refuses unknown fields: a misspelled `ack` must not become a page that never escalates."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := set(data) - set(self.fields)):
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only)
            raise serializers.ValidationError(
                {name: [f"Unknown field. The fields are: {known}."] for name in sorted(unknown)}
            )
        return super().to_internal_value(data)


class _InAgency(serializers.RelatedField[Any, Any, Any]):
    def get_queryset(self) -> QuerySet[Any]:
        assert self.queryset is not None
        return self.queryset.filter(agency=agency_of(self))


class ById(_InAgency, serializers.PrimaryKeyRelatedField[Any]):
    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.IntegerField().run_validation(data))


class BySlug(_InAgency, serializers.SlugRelatedField[Any]):
    def __init__(self, slug_field: str = "slug", **kwargs: Any) -> None:
        super().__init__(slug_field=slug_field, **kwargs)


class AgencySerializer(Strict, serializers.ModelSerializer[Any]):
    """Relations stay inside the agency, and the model's own rules apply as they do in admin."""

    serializer_related_field = ById

    def validate(self, attrs: Any) -> Any:
        model: type[Model] = self.Meta.model
        row = copy.copy(self.instance) if isinstance(self.instance, Model) else model()
        columns = {field.name for field in model._meta.concrete_fields}
        if "agency" in columns:
            vars(row)["agency_id"] = agency_of(self).pk
        for name in columns & set(attrs):
            setattr(row, name, attrs[name])
        before = {name: getattr(row, name, None) for name in columns}
        try:
            row.clean()
            validate_in_agency(row)
        except ValidationError as error:
            raise serializers.ValidationError(serializers.as_serializer_error(error)) from None
        tidied = {name: getattr(row, name, None) for name in columns}
        return attrs | {name: value for name, value in tidied.items() if value != before[name]}
