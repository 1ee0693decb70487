"""Invented residents. The same plan always gives the same homes."""

from collections.abc import Iterator
from random import Random
from typing import Any

import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import circle
from directory.models import Agency, Contact, Location, Place, Point
from directory.plans.demo.names import STREETS, invented_name


def add_residents(
    agency: Agency, cast: dict[str, Any], places: range, numbers: Iterator[str]
) -> None:
    if not places or not (towns := _towns(agency, cast["towns"])):
        return
    contacts = Contact.objects.bulk_create(
        Contact(
            agency=agency,
            name=invented_name(200 + place),
            kind=Contact.Kind.RESIDENT,
            language="es" if place % 8 == 3 else "en",
            routine_opt_in=place % 3 == 0,
            invented=True,
        )
        for place in places
    )
    points: list[Point] = []
    homes: list[Location] = []
    for place, contact in zip(places, contacts, strict=True):
        # Every twelfth lives with the one before, and shares their phone.
        if place % 12 != 11 or not homes:
            number, home = next(numbers), _home(Random(f"{agency.slug} {place}"), towns)
            ways = [("voice", number)] if place % 7 == 2 else [("sms", number), ("voice", number)]
        mail = [("email", f"resident{place}.{agency.slug.lower()}@example.org")]
        points += [
            Point(contact=contact, channel=channel, address=address, position=position)
            for position, (channel, address) in enumerate(
                ways + (mail if len(ways) > 1 and place % 4 == 0 else [])
            )
        ]
        homes.append(Location(agency=agency, contact=contact, state=cast["state"], **home))
    Point.objects.bulk_create(points)
    Location.objects.bulk_create(homes)


def _towns(agency: Agency, listed: list[dict[str, Any]]) -> list[tuple[str, shapely.Geometry]]:
    """Where people may live, each as often as its weight. With none listed, the whole county."""
    counties = [place.shape for place in Place.objects.filter(agency=agency, kind="county")]
    if not listed:
        return [("", county) for county in counties]
    boundary, towns = shapely.union_all(counties), []
    for town in listed:
        area = circle(town["latitude"], town["longitude"], town["meters"])
        area = area & boundary if counties else area
        if not area.area:
            raise ValidationError(f"demo.yaml: towns: {town['name']} is outside the county.")
        towns += [(town["name"], area)] * town["weight"]
    return towns


def _home(dice: Random, towns: list[tuple[str, shapely.Geometry]]) -> dict[str, Any]:
    city, area = dice.choice(towns)
    west, south, east, north = area.bounds
    for _ in range(100):
        x, y = round(dice.uniform(west, east), 5), round(dice.uniform(south, north), 5)
        if shapely.contains_xy(area, x, y):
            break
    else:
        x, y = area.representative_point().coords[0]
    street = f"{dice.randint(1, 4999)} {dice.choice(STREETS)}"
    return {"label": "Home", "address": street, "city": city, "latitude": y, "longitude": x}
