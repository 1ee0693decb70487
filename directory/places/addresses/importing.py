"""Import of a county's address points."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import IO

import numpy as np
from django.core.exceptions import ValidationError

from directory.models import Agency
from directory.places.addresses.columns import read_mapping, street_line
from directory.places.addresses.index import AddressIndex
from directory.places.addresses.matching import Candidate, read_query, unit_key
from directory.places.addresses.placing import place_locations
from directory.places.addresses.rows import NO_POINT, AddressRow, AddressRows, read_address_rows
from directory.places.addresses.streets import name_key
from directory.places.models import AddressFile, UnplacedAddress
from directory.places.readers.projection import projector
from directory.places.region import Region, region_of
from directory.places.versions import BATCH, DEFAULT_SOURCE, load, new_file

MAX_POINTS = 1_000_000
MAX_LISTED = 100


@dataclass
class PointReport:
    dry_run: bool
    columns: dict[str, str]
    notes: list[str]
    replaces: int
    points: int = 0
    refused: int = 0
    problems: list[str] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    placed: int | None = None
    unplaced: int | None = None

    def __str__(self) -> str:
        text = f"Address points: {self.points:,}. Rows refused: {self.refused:,}."
        if self.replaces:
            text += f" Earlier points replaced: {self.replaces:,}."
        if self.placed is not None:
            text += f" Locations placed: {self.placed:,}. Still unplaced: {self.unplaced:,}."
        return text


def import_address_points(
    agency: Agency,
    file: IO[bytes],
    *,
    source: str = DEFAULT_SOURCE,
    columns: str = "",
    crs: str = "",
    layer: str = "",
    dry_run: bool = False,
) -> PointReport:
    """Replace the points last imported under this source, then place what they can."""
    new, replaces = new_file(AddressFile, agency, source)
    table = read_address_rows(file, crs, layer, read_mapping(columns))
    report = PointReport(dry_run, table.columns, _notes(table), replaces)
    batches = _batches(table, region_of(agency), report)
    if dry_run:
        for _ in batches:
            pass
        return report
    load(new, Candidate._fields, batches)
    report.placed = place_locations(agency, afresh=True)
    report.unplaced = UnplacedAddress.objects.filter(agency=agency).count()
    return report


def _notes(table: AddressRows) -> list[str]:
    """The table's own list, to which reading its rows may add."""
    if not {"city", "postal_city", "postal_code"} & set(table.columns):
        table.notes.append("No town or ZIP code column was found to tell towns' streets apart.")
    return table.notes


def _batches(table: AddressRows, region: Region, report: PointReport) -> Iterator[list[Candidate]]:
    project = projector(table.crs)
    while rows := list(islice(table.rows, BATCH)):
        if report.points + report.refused + len(rows) > MAX_POINTS:
            raise ValidationError(f"A file may hold at most {MAX_POINTS:,} address points.")
        degrees = project(np.array([(row.x, row.y) for row in rows])).round(7).tolist()
        batch = []
        for row, (longitude, latitude) in zip(rows, degrees, strict=True):
            try:
                batch.append(_point(row, longitude, latitude, region))
            except ValueError as error:
                report.refused += 1
                if len(report.problems) < MAX_LISTED:
                    report.problems.append(f"{row.where}: {error}")
        report.points += len(batch)
        report.examples = report.examples or list(map(_example, batch[:5]))
        yield batch
    if not report.points:
        raise ValidationError(["Nothing in the file can be imported.", *report.problems[:3]])


def _point(row: AddressRow, longitude: float, latitude: float, region: Region) -> Candidate:
    cells, line = row.cells, street_line(row.cells)
    query = read_query(line, *(cells.get(role, "") for role in ("city", "state", "postal_code")))
    if row.fault:
        raise ValueError(row.fault)
    if not query.key:
        raise ValueError(f"“{line[:80]}” is not a house number and street.")
    if not math.isfinite(longitude + latitude):
        raise ValueError(NO_POINT)
    if fault := region.fault(longitude, latitude):
        raise ValueError(fault)
    return Candidate(
        query.key,
        unit_key(cells.get("unit", "")) or query.unit,
        "" if query.city == "UNINCORPORATED" else query.city,
        name_key(cells.get("postal_city", "")),
        query.state,
        query.postal_code,
        latitude,
        longitude,
    )


def _example(point: Candidate) -> str:
    door = next(iter(AddressIndex([point]).streets.values()))[0].nearest(0)
    return f"{door} at {point.latitude:.5f}, {point.longitude:.5f}"
