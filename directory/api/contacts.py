from itertools import zip_longest
from typing import Any

from django.db.models import Prefetch
from django.utils import timezone
from django_filters import rest_framework as filters
from rest_framework import mixins, serializers

from directory.base.groups import delete_group, groups_named
from directory.base.rest.serializers import AgencySerializer
from directory.base.rest.views import AgencyModelViewSet, AgencyReadViewSet
from directory.models import Contact, Group, Location, Need, OptOut, Point, Role

MAX_POINTS = 20
MAX_LOCATIONS = 20


class PointSerializer(AgencySerializer):
    confirmed = serializers.BooleanField(required=False)
    opted_out = serializers.BooleanField(read_only=True, default=False)

    class Meta:
        model = Point
        fields = ["channel", "address", "extension", "confirmed", "opted_out", "problem"]
        read_only_fields = ["problem"]

    def validate(self, attrs: Any) -> Any:
        # A PATCH makes even nested fields optional, but points are replaced whole.
        if missing := {"channel", "address"} - set(attrs):
            raise serializers.ValidationError(dict.fromkeys(missing, "This field is required."))
        return super().validate(attrs)


class LocationSerializer(AgencySerializer):
    class Meta:
        model = Location
        exclude = ["id", "agency", "contact"]


class GroupNames(serializers.ListField):
    child = serializers.CharField(max_length=100)

    def to_representation(self, data: Any) -> list[str]:
        return [group.slug for group in data.all()]


class NeedKinds(serializers.ListField):
    child = serializers.ChoiceField(Need.Kind.choices)

    def to_representation(self, data: Any) -> list[str]:
        return [need.kind for need in data.all()]


class ContactSerializer(AgencySerializer):
    needs = NeedKinds(required=False, max_length=3, help_text="Not shown to viewers.")
    groups = GroupNames(required=False, max_length=100, help_text="Unknown groups are created.")
    points = serializers.ListSerializer[Any](
        child=PointSerializer(), required=False, max_length=MAX_POINTS
    )
    locations = serializers.ListSerializer[Any](
        child=LocationSerializer(), required=False, max_length=MAX_LOCATIONS
    )
    latitude = serializers.FloatField(
        required=False, allow_null=True, help_text="Of the first location."
    )
    longitude = serializers.FloatField(required=False, allow_null=True)

    class Meta:
        model = Contact
        exclude = ["agency"]

    def to_representation(self, instance: Contact) -> dict[str, Any]:
        data = super().to_representation(instance)
        if not self.context["view"].member.can(Role.DISPATCHER):
            del data["needs"]
        first = data["locations"][0] if data["locations"] else {}
        return data | {name: first.get(name) for name in ("latitude", "longitude")}

    def validate(self, attrs: Any) -> Any:
        position = {name: attrs.pop(name) for name in ("latitude", "longitude") if name in attrs}
        if position:
            if "locations" in attrs:
                kept = attrs["locations"]
            else:
                old = self.instance.locations.all() if self.instance else []
                kept = LocationSerializer(old, many=True).data
            first = LocationSerializer(
                data=dict(kept[0] if kept else {}) | position, context=self.context
            )
            first.is_valid(raise_exception=True)
            if kept or first.validated_data.get("latitude") is not None:
                attrs["locations"] = [first.validated_data, *kept[1:]]
        return super().validate(attrs)

    def create(self, validated_data: Any) -> Contact:
        return self.update(Contact(), validated_data)

    def update(self, instance: Contact, validated_data: Any) -> Contact:
        groups, points, locations, needs = (
            validated_data.pop(name, None) for name in ("groups", "points", "locations", "needs")
        )
        super().update(instance, validated_data)
        if needs is not None:
            Need.set(instance, needs)
        if groups is not None:
            instance.groups.set(groups_named(instance.agency, groups))
        if points is not None:
            _replace_points(instance, points)
        if locations is not None:
            _replace_locations(instance, locations)
        return ContactViewSet.queryset.get(pk=instance.pk)


def _replace_points(contact: Contact, wanted: list[dict[str, Any]]) -> None:
    """Points that stay keep what we know of them."""
    old = {(p.channel, p.address, p.extension): p for p in Point.objects.filter(contact=contact)}
    given = {(p["channel"], p["address"], p.get("extension", "")): p for p in wanted}
    for position, (key, fields) in enumerate(given.items()):
        point = old.pop(key, None) or Point(
            contact=contact, channel=key[0], address=key[1], extension=key[2]
        )
        point.position = position
        if "confirmed" in fields:
            point.confirmed_at = (
                (point.confirmed_at or timezone.now()) if fields["confirmed"] else None
            )
        point.save()
    for point in old.values():
        point.delete()


def _replace_locations(contact: Contact, wanted: list[dict[str, Any]]) -> None:
    """In place, so that coordinates which we looked up follow a changed address."""
    old = list(Location.objects.filter(contact=contact))
    for location, fields in zip_longest(old, wanted):
        if fields is None:
            location.delete()
        else:
            pk = location.pk if location else None
            Location(pk=pk, contact=contact, agency=contact.agency, **fields).save()


class ContactFilter(filters.FilterSet):  # type: ignore[misc]
    group = filters.CharFilter("groups__slug")
    address = filters.CharFilter("points__address", distinct=True)

    class Meta:
        model = Contact
        fields = ["kind", "active", "language", "external_id"]


class ContactViewSet(AgencyModelViewSet):
    """People and offices, each with the points at which to reach them, in order of preference."""

    queryset = Contact.objects.prefetch_related(
        "needs", "groups", "locations", Prefetch("points", Point.objects.with_opt_outs())
    )
    serializer_class = ContactSerializer
    filterset_class = ContactFilter
    search_fields = ["name", "title", "organization"]


class GroupSerializer(AgencySerializer):
    class Meta:
        model = Group
        exclude = ["agency"]


class GroupViewSet(AgencyModelViewSet):
    queryset = Group.objects.all()
    serializer_class = GroupSerializer
    lookup_field = "slug"
    search_fields = ["name", "slug"]

    def perform_destroy(self, instance: Group) -> None:
        delete_group(instance)


class OptOutSerializer(AgencySerializer):
    class Meta:
        model = OptOut
        exclude = ["agency"]


class OptOutViewSet(mixins.CreateModelMixin, AgencyReadViewSet):
    """Addresses whose owners asked to be left alone."""

    queryset = OptOut.objects.all()
    serializer_class = OptOutSerializer
    filterset_fields = ["channel", "address"]

    def perform_create(self, serializer: serializers.BaseSerializer[Any]) -> None:
        serializer.save(agency=self.agency)
