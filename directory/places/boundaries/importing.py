"""Import of county outlines, city limits and zones."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import IO

import shapely
from django.core.exceptions import ValidationError

from directory.base.errors import describe
from directory.formats.geometry import read_area
from directory.models import Agency, Place
from directory.places.boundaries.naming import choose_name_field, county_code
from directory.places.boundaries.outlines import NoGround, NotAnArea, read_outline, thinned
from directory.places.boundaries.storing import Outcome, as_geojson, store_places
from directory.places.readers import read_layer
from directory.places.readers.features import Feature
from directory.places.readers.projection import Projector, projector
from directory.places.readers.shapes import area_vertices, holds_areas
from directory.places.region import Region, region_of

MAX_FEATURES = 10_000
MAX_FILE_VERTICES = 4_000_000
MAX_FLAWS_LISTED = 3


@dataclass
class PlaceReport:
    dry_run: bool
    name_field: str
    coordinate_system: str
    places: list[Outcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        actions = [outcome.action for outcome in self.places]
        names = ("added", "changed", "unchanged", "skipped", "refused")
        return {name: actions.count(name) for name in names}

    def __str__(self) -> str:
        return ", ".join(f"{number} {name}" for name, number in self.counts.items()) + "."


def import_places(
    agency: Agency,
    file: IO[bytes],
    kind: str,
    *,
    name_field: str = "",
    crs: str = "",
    layer: str = "",
    dry_run: bool = False,
) -> PlaceReport:
    """Add or update a place for each name in the file. Places that it lacks are left alone."""
    source = read_layer(file, crs, layer, holds_areas)
    features = _within_limits(source.features)
    name_field = choose_name_field(features, kind, name_field)
    system = source.crs.name if source.crs else "WGS 84"
    report = PlaceReport(dry_run, name_field, system, notes=source.notes)
    # Counties make the agency's region, so they cannot be judged by it.
    region = Region() if kind == Place.Kind.COUNTY else region_of(agency)
    report.places = _read_places(features, name_field, projector(source.crs), region)
    good = [outcome for outcome in report.places if not outcome.action]
    if not good:
        worst_first = sorted(report.places, key=lambda outcome: outcome.action)
        reasons = [f"{outcome.name}: {outcome.note}" for outcome in worst_first[:5]]
        raise ValidationError(["Nothing in the file can be imported.", *reasons])
    store_places(agency, kind, good, dry_run)
    return report


def _within_limits(source: Iterable[Feature]) -> list[Feature]:
    features, vertices = [], 0
    for feature in islice(source, MAX_FEATURES + 1):
        features.append(feature)
        vertices += area_vertices(feature.geometry)
        if vertices > MAX_FILE_VERTICES:
            raise ValidationError(
                f"A file may have at most {MAX_FILE_VERTICES:,} vertices. Clip it to your area."
            )
    if not 0 < len(features) <= MAX_FEATURES:
        raise ValidationError(f"A file must hold from 1 to {MAX_FEATURES:,} features.")
    return features


@dataclass
class _Part(Outcome):
    """One feature of a place."""

    mended: list[str] = field(default_factory=list)
    holds_nobody: bool = False


def _read_places(
    features: list[Feature], name_field: str, project: Projector, region: Region
) -> list[Outcome]:
    parts: dict[str, list[_Part]] = defaultdict(list)
    skipped = []
    for feature in features:
        part = _read_part(feature, name_field, project, region)
        if part.action == "skipped":
            skipped.append(part)
        else:
            parts[part.name.casefold()].append(part)
    return [*map(_merged, parts.values()), *skipped]


def _read_part(feature: Feature, name_field: str, project: Projector, region: Region) -> _Part:
    name = feature.fields.get(name_field, "")
    label = name[:200] or feature.where
    if feature.fault:
        return _Part(label, "refused", f"{feature.fault} ({feature.where})")
    mended: list[str] = []
    try:
        shape = read_outline(feature.geometry, project, mended)
    except NotAnArea as error:
        return _Part(label, "skipped", str(error))
    except NoGround as error:
        note = f"{describe(error)} ({feature.where})"
        left_out = f"{feature.where.lower()}, which has no area and was left out"
        action = "refused" if name else "skipped"
        return _Part(label, action, note, mended=[left_out], holds_nobody=True)
    except ValidationError as error:
        return _Part(label, "refused", f"{describe(error)} ({feature.where})")
    inside = shape.representative_point()
    if not region.touches(shape):
        # A statewide file holds many that are merely elsewhere; any other fault is a mistake.
        action = "skipped" if region.is_merely_elsewhere(inside.x, inside.y) else "refused"
        return _Part(label, action, f"{region.fault(inside.x, inside.y)} ({feature.where})")
    if stray := region.stray_corner(shape):
        return _Part(label, "refused", f"One corner is astray. {stray} ({feature.where})")
    if not 0 < len(name) <= 200:
        return _Part(label, "refused", f"Its {name_field} must be 1 to 200 characters.")
    return _Part(name, "", code=county_code(feature), shape=shape, mended=mended)


def _merged(parts: list[_Part]) -> Outcome:
    grounds = [part for part in parts if not part.holds_nobody] or parts
    # A zone stored without one of its parts would leave those homes unwarned.
    if refused := next((part for part in grounds if part.action), None):
        return refused
    first = grounds[0]
    try:
        shape, thinning = thinned(shapely.union_all([part.shape for part in grounds]))
        shape = read_area(as_geojson(shape))
    except ValidationError as error:
        return Outcome(first.name, "refused", describe(error))
    merging = f"Merged from {len(grounds)} features." if len(grounds) > 1 else ""
    notes = (merging, _mending([flaw for part in parts for flaw in part.mended]), thinning)
    return Outcome(first.name, "", " ".join(filter(None, notes)), code=first.code, shape=shape)


def _mending(flaws: list[str]) -> str:
    more = [f"and {len(flaws) - MAX_FLAWS_LISTED:,} more"] if flaws[MAX_FLAWS_LISTED:] else []
    return f"Mended: {'; '.join(flaws[:MAX_FLAWS_LISTED] + more)}." if flaws else ""
