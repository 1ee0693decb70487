from typing import Any

from rest_framework import serializers

from directory.base.rest.serializers import AgencySerializer, Strict
from directory.models import Place
from directory.places.models import AddressFile, Result, RoadFile, UnplacedAddress
from directory.places.search.locating import MAX_QUERY
from directory.places.search.streets import EXACTNESS


def _optional(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, max_length=500, help_text=help_text
    )


class PlaceSerializer(AgencySerializer):
    class Meta:
        model = Place
        exclude = ["agency"]


class _Import(Strict):
    file = serializers.FileField()
    crs = _optional("An EPSG code, which overrides what the file says.")
    layer = _optional("Which to read, if the file holds several.")
    dry_run = serializers.BooleanField(default=False, help_text="Report, and change nothing.")


class PlaceImport(_Import):
    kind = serializers.ChoiceField(Place.Kind.choices)
    name_field = _optional("The field that names each place, if it is not a usual one.")


class PointImport(_Import):
    columns = _optional("Unusual headings, such as address=SITE_LOC,city=TOWN_NM.")
    source = _optional("A file replaces the last one with the same source.")  # type: ignore[assignment]


class PlaceOutcome(serializers.Serializer[Any]):
    name = serializers.CharField()
    slug = serializers.CharField()
    action = serializers.ChoiceField(["added", "changed", "unchanged", "skipped", "refused"])
    note = serializers.CharField()


class PlaceImportReport(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField()
    name_field = serializers.CharField()
    coordinate_system = serializers.CharField()
    counts = serializers.DictField(child=serializers.IntegerField())
    places = PlaceOutcome(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class PointImportReport(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField()
    columns = serializers.DictField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())
    examples = serializers.ListField(child=serializers.CharField())
    points = serializers.IntegerField()
    replaces = serializers.IntegerField()
    refused = serializers.IntegerField()
    problems = serializers.ListField(child=serializers.CharField())
    placed = serializers.IntegerField(allow_null=True)
    unplaced = serializers.IntegerField(allow_null=True)


class AddressFileSerializer(AgencySerializer):
    class Meta:
        model = AddressFile
        fields = ["id", "source", "size", "imported_at"]


class RoadFileSerializer(AgencySerializer):
    class Meta(AddressFileSerializer.Meta):
        model = RoadFile  # type: ignore[assignment]


class AddressQuery(Strict):
    address = serializers.CharField(max_length=200)
    city = _optional()
    state = _optional()
    postal_code = _optional()


class Located(serializers.Serializer[Any]):
    result = serializers.ChoiceField(Result.choices)
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)


class UnplacedSerializer(AgencySerializer):
    name = serializers.CharField(source="contact")
    reason = serializers.ChoiceField(Result.choices)

    class Meta:
        model = UnplacedAddress
        exclude = ["agency", "latitude", "longitude"]


class UnplacedCount(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    reasons = serializers.DictField(child=serializers.IntegerField())


class RoadImportReport(PointImportReport):
    points = None  # type: ignore[assignment]
    segments = serializers.IntegerField()
    with_ranges = serializers.IntegerField()


class SearchQuery(Strict):
    q = serializers.CharField(max_length=MAX_QUERY, allow_blank=True, trim_whitespace=False)


class SpotFound(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    match = serializers.ChoiceField(list(EXACTNESS.items()))
    exactness = serializers.CharField(help_text="The same, in words.")
    respelled = serializers.BooleanField(help_text="Its name is only like the one typed.")
    name = serializers.CharField(help_text="As a message would name it.")
    street = serializers.CharField()
    slug = serializers.CharField(help_text="Of a facility or a place.")
