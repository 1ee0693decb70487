"""Imported shapes, matched to the agency's places so that none is added twice."""

import json
import re
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import shapely
from django.db import IntegrityError, connection
from django.db.models import JSONField, Value
from django.db.models.functions import Cast
from django.utils.text import slugify

from directory.base.errors import Conflict
from directory.base.turns import in_turn
from directory.models import Agency, Place


@dataclass
class Outcome:
    name: str
    action: str  # added, changed, unchanged, skipped or refused
    note: str = ""
    slug: str = ""
    code: str = ""
    shape: shapely.Geometry = None


def as_geojson(shape: shapely.Geometry) -> Any:
    return json.loads(shapely.to_geojson(shapely.orient_polygons(shape)))


def store_places(agency: Agency, kind: str, outcomes: list[Outcome], dry_run: bool) -> None:
    """Each place is saved whole, in a turn of its own, and the same file again adds the rest."""
    places = list(Place.objects.filter(agency=agency))
    known = _pair_up(kind, outcomes, [place for place in places if place.kind == kind])
    taken = {place.slug for place in places}
    for outcome in outcomes:
        place = known.get(outcome.name) or Place(
            agency=agency, kind=kind, name=outcome.name, slug=_slug(outcome.name, kind, taken)
        )
        code = place.code or (outcome.code if kind == Place.Kind.COUNTY else "")
        same = place.pk and place.code == code and place.shape.equals(outcome.shape)
        outcome.action = "unchanged" if same else "changed" if place.pk else "added"
        outcome.slug = place.slug
        if not same and not dry_run:
            _save(place, code, outcome.shape)


def _save(place: Place, code: str, shape: shapely.Geometry) -> None:
    # As text already, since spelling out a large outline takes far longer than storing it.
    text = Value(json.dumps(as_geojson(shape)))
    geometry = Cast(text, JSONField()) if connection.vendor == "postgresql" else text
    place.code, place.geometry = code, {}
    try:
        with in_turn():
            rows = Place.objects.filter(agency=place.agency, slug=place.slug)
            if place.pk and not rows.update(geometry={}):  # Or the history would read the old.
                raise IntegrityError
            place.save(update_fields=["code"] if place.pk else None)
            rows.update(geometry=geometry)
    except IntegrityError:
        raise Conflict(
            f"Somebody else changed “{place.name}” during the import, so it stopped there."
            " Import the file again to finish it."
        ) from None


def _pair_up(kind: str, outcomes: list[Outcome], places: list[Place]) -> dict[str, Place]:
    """By name; failing that by county code or slug, which outlive a renaming in admin."""
    by_name = {place.name.casefold(): place for place in places}
    known = {o.name: found for o in outcomes if (found := by_name.pop(o.name.casefold(), None))}
    for outcome in (o for o in outcomes if o.name not in known):
        slug = slugify(outcome.name)
        # "A+" and "A" share a slug, and are not one zone.
        faithful = re.fullmatch(r"[\w' -]+", outcome.name.replace(". ", " "))
        for key, place in by_name.items():
            by_slug = faithful and place.slug in (slug, f"{slug}-{kind}")
            if by_slug or (outcome.code and outcome.code == place.code):
                known[outcome.name] = by_name.pop(key)
                break
    return known


def _slug(name: str, kind: str, taken: set[str]) -> str:
    base = slugify(name)[:80] or kind
    options = chain([base, f"{base}-{kind}"], (f"{base}-{kind}-{n}" for n in count(2)))
    slug = next(option for option in options if option not in taken)
    taken.add(slug)
    return slug
