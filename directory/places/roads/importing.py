"""Import of a county's road centerlines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO

from django.core.exceptions import ValidationError

from directory.models import Agency
from directory.places.addresses.columns import read_mapping
from directory.places.addresses.importing import MAX_LISTED
from directory.places.addresses.placing import place_locations
from directory.places.addresses.roads import read_side
from directory.places.addresses.rows import SAMPLE
from directory.places.models import RoadFile, UnplacedAddress
from directory.places.readers import read_layer
from directory.places.readers.features import Feature
from directory.places.readers.projection import Projector, projector
from directory.places.region import Region, region_of
from directory.places.roads import segments
from directory.places.roads.segments import Segment
from directory.places.versions import BATCH, DEFAULT_SOURCE, load, new_file

MAX_SEGMENTS = 300_000


@dataclass
class RoadReport:
    dry_run: bool
    columns: dict[str, str]
    notes: list[str]
    replaces: int
    segments: int = 0
    with_ranges: int = 0
    refused: int = 0
    problems: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    placed: int | None = None
    unplaced: int | None = None

    def __str__(self) -> str:
        text = (
            f"Road segments: {self.segments:,}. With address ranges: {self.with_ranges:,}. "
            f"Refused: {self.refused:,}."
        )
        if self.replaces:
            text += f" Earlier segments replaced: {self.replaces:,}."
        if self.placed is not None:
            text += f" Locations placed: {self.placed:,}. Still unplaced: {self.unplaced:,}."
        return text


def import_roads(
    agency: Agency,
    file: IO[bytes],
    *,
    source: str = DEFAULT_SOURCE,
    columns: str = "",
    crs: str = "",
    layer: str = "",
    dry_run: bool = False,
) -> RoadReport:
    """Replace the roads last imported under this source, then place what their ranges can."""
    new, replaces = new_file(RoadFile, agency, source)
    given = read_mapping(columns, segments.ROLES)
    read = read_layer(file, crs, layer, segments.holds_lines)
    features = iter(read.features)
    first = list(islice(features, SAMPLE))
    if not segments.holds_lines(first):
        raise ValidationError("The file holds no lines. Roads come as a layer of centerlines.")
    headings = dict.fromkeys(heading for feature in first for heading in feature.fields)
    report = RoadReport(dry_run, segments.choose_columns(headings, given), read.notes, replaces)
    batches = _batches(chain(first, features), projector(read.crs), region_of(agency), report)
    if dry_run:
        for _ in batches:
            pass
        return report
    load(new, Segment._fields, batches)
    report.placed = place_locations(agency, afresh=True)
    report.unplaced = UnplacedAddress.objects.filter(agency=agency).count()
    return report


def _batches(
    features: Iterator[Feature], project: Projector, region: Region, report: RoadReport
) -> Iterator[list[Segment]]:
    others, unread = 0, list[str]()
    while some := list(islice(features, BATCH)):
        batch = []
        for feature in some:
            try:
                found = segments.read_segments(feature, report.columns, project, region)
            except segments.NotARoad:
                others += 1
            except ValueError as error:
                report.refused += 1
                if len(report.problems) < MAX_LISTED:
                    report.problems.append(f"{feature.where}: {error}")
            else:
                batch += found
                report.segments += 1
                if number := segments.unread_number(feature, report.columns):
                    unread.append(f"“{number[:20]}” in {feature.where}")
                report.with_ranges += any(_ranges(found[0]))
        if report.segments + report.refused > MAX_SEGMENTS:
            raise ValidationError(f"A file may hold at most {MAX_SEGMENTS:,} road segments.")
        named = (", ".join([one.name, *_ranges(one)]) for one in batch if one.name)
        report.examples = report.examples or list(islice(named, 5))
        yield batch
    if not report.segments:
        raise ValidationError(["Nothing in the file can be imported.", *report.problems[:3]])
    if others:
        report.notes.append(f"Lines that are not roads were left out: {others:,}.")
    if unread:
        report.notes.append(
            f"Segments with a range that cannot be read, and places nobody: {len(unread):,}. "
            f"The first has {unread[0]}."
        )
    if not report.examples:
        report.notes.append("No road has a name. Check which column holds the names.")
    if not report.with_ranges:
        report.notes.append(
            "No address ranges were found, so these roads can place no address. If the file has "
            "them, name the columns: left_from, left_to, right_from and right_to."
        )


def _ranges(segment: Segment) -> Iterable[str]:
    for side, text in (("left", segment.left), ("right", segment.right)):
        if numbers := read_side(text)[0]:
            yield f"{numbers[0]} to {numbers[-1]} on the {side}"
