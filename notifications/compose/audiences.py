"""The `to` of a request."""

from typing import Any

import shapely
from django.core.exceptions import ValidationError
from rest_framework import serializers
from rest_framework.serializers import CharField, FloatField, IntegerField, ListField

from directory.base.rest.serializers import Strict
from directory.formats.geometry import read_area, wedge
from directory.models import Agency
from directory.places.search.stretches import DEFAULT_METERS, stretch_of_street
from notifications.audience.area import center_of

MAX_ID = 2**63 - 1
METERS_IN = {"meters": 1.0, "feet": 0.3048, "miles": 1609.344}
MAX_METERS = 500_000
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
COMPASS = {point: 22.5 * n for n, point in enumerate(_POINTS.split())}


def _slugs() -> ListField:
    return ListField(child=CharField(max_length=100), required=False, max_length=200)


class SpotSerializer(Strict):
    latitude = FloatField(min_value=-89, max_value=89, required=False)
    longitude = FloatField(min_value=-180, max_value=180, required=False)
    facility = CharField(max_length=100, required=False, help_text="A facility's slug.")

    def validate(self, attrs: Any) -> Any:
        given = {"facility", "latitude", "longitude"} & set(attrs)
        if given not in ({"facility"}, {"latitude", "longitude"}):
            raise serializers.ValidationError("Give a latitude and longitude, or a facility.")
        return super().validate(attrs)


class _Distance(Strict):
    meters = FloatField(min_value=1, max_value=MAX_METERS, required=False)
    feet = FloatField(min_value=4, max_value=1_600_000, required=False)
    miles = FloatField(min_value=0.001, max_value=310, required=False)
    usual_meters: float | None = None

    def validate(self, attrs: Any) -> Any:
        given = [attrs.pop(unit) * meters for unit, meters in METERS_IN.items() if unit in attrs]
        if len(given) > 1 or not (given or self.usual_meters):
            raise serializers.ValidationError("Give one distance: miles, feet or meters.")
        return attrs | {"meters": given[0] if given else self.usual_meters}


class CircleSerializer(SpotSerializer, _Distance):
    """The distance is its radius."""


class WedgeSerializer(CircleSerializer):
    """What lies within the distance downwind, and within a tenth of it all around."""

    wind_from = CharField(max_length=10, help_text="Degrees from north, or a point such as NW.")
    spread = FloatField(min_value=10, max_value=180, default=60, help_text="In degrees.")

    def validate_wind_from(self, text: str) -> float:
        if text.upper() in COMPASS:
            return COMPASS[text.upper()]
        return float(FloatField(min_value=0, max_value=360).run_validation(text))


class StreetSerializer(_Distance):
    """The distance is to either side of it. Default: 100 meters."""

    name = CharField(max_length=200)
    start = CharField(max_length=200, required=False, help_text="A house number or cross street.")
    end = CharField(max_length=200, required=False)
    near = SpotSerializer(required=False, help_text="Where several towns have such a street.")
    usual_meters = DEFAULT_METERS


class AudienceSerializer(Strict):
    """Everyone who is named by any part, once."""

    on_call = _slugs()
    backup = _slugs()
    groups = _slugs()
    contacts = ListField(
        child=IntegerField(min_value=1, max_value=MAX_ID), required=False, max_length=10_000
    )
    area = serializers.JSONField(required=False, validators=[read_area], help_text="GeoJSON.")
    circle = CircleSerializer(required=False)
    places = ListField(
        child=CharField(max_length=100), required=False, min_length=1, max_length=200
    )
    hazard = SpotSerializer(required=False, help_text="The nearest go first. Default: the center.")


class FirstAudienceSerializer(AudienceSerializer):
    """Everyone who is named by any part, once. A wedge or a street is stored as an area."""

    wedge = WedgeSerializer(required=False)
    street = StreetSerializer(required=False)


def with_areas_drawn(agency: Agency, to: dict[str, Any]) -> dict[str, Any]:
    """Drawn once, so that a newer road file cannot change whom a call-out is for."""
    to, parts = dict(to), []
    try:
        if fan := to.pop("wedge", None):
            y, x = center_of(agency, fan)
            parts.append(wedge(y, x, fan["meters"], fan["wind_from"] + 180, fan["spread"]))
            to.setdefault("hazard", {"latitude": y, "longitude": x})
        if street := to.pop("street", None):
            near = center_of(agency, street["near"]) if "near" in street else None
            parts.append(stretch_of_street(agency, **street | {"near": near}))
    except ValidationError as error:
        raise ValidationError({"to": error.messages}) from None
    if parts:
        parts += [read_area(to["area"])] if "area" in to else []
        to["area"] = shapely.geometry.mapping(shapely.union_all(parts))
    return to
