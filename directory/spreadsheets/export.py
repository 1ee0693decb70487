"""Everything known of an agency's contacts or sites, as CSV that imports back unchanged."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Exists, Max, OuterRef

from directory.formats.safe_csv import csv_lines
from directory.models import Agency, Channel, Location, OptOut, Point
from directory.spreadsheets.columns.headers import STANDING
from directory.spreadsheets.columns.subjects import ADDRESS, POSITION, SUBJECTS, Subject
from directory.spreadsheets.files.lists import join_list
from directory.spreadsheets.planning.identity import identify
from directory.spreadsheets.planning.stored import batches, load
from directory.spreadsheets.rows.records import Fields, OptOuts, Stored
from directory.spreadsheets.rows.scopes import spell_opt_out, stored_opt_outs


def export_csv(agency: Agency, subject: str) -> Iterator[str]:
    return ("".join(lines) for lines in batches(csv_lines(_rows(agency, SUBJECTS[subject]))))


def _rows(agency: Agency, subject: Subject) -> Iterator[list[Any]]:
    header = _header(agency, subject)
    yield header
    opted_out, seen = stored_opt_outs(agency.pk), Counter[int]()
    rows = subject.model.objects.filter(agency=agency).order_by("id")
    for ids in batches(rows.values_list("id", flat=True)):
        for record in load(subject, ids).values():
            cells = _cells(record, opted_out)
            if not record.fields[subject.key]:
                seen[twin := hash(identify(subject, record).outward)] += 1
                cells["namesake"] = seen[twin] if seen[twin] > 1 else ""
            yield [_shown(cells.get(name)) for name in header]
    if not subject.is_site:
        used = Point.objects.filter(
            contact__agency=agency, channel=OuterRef("channel"), address=OuterRef("address")
        )
        alone = OptOut.objects.filter(agency=agency).exclude(Exists(used)).order_by("id")
        for pair in dict.fromkeys(alone.values_list("channel", "address")):
            cell = join_list([spell_opt_out(pair, opted_out[pair])] if pair in opted_out else [])
            yield [cell if name == "opted_out" else "" for name in header]


def _header(agency: Agency, subject: Subject) -> list[str]:
    first = [name for name in (*POSITION, *ADDRESS) if name in subject.location]
    header = ["name", *Channel.values, *subject.lists, *first]
    if subject.is_site:
        return [*header, *subject.fields[1:], *STANDING]
    sizes = Location.objects.filter(agency=agency).values("contact").annotate(size=Count("id"))
    most = sizes.aggregate(most=Max("size"))["most"] or 1
    more = [_location_column(name, n) for n in range(1, most) for name in subject.location]
    return [*header, "location", *subject.fields[1:], *STANDING, "namesake", *more]


def _location_column(name: str, index: int) -> str:
    return ("location" if name == "label" else name) + (f"_{index + 1}" if index else "")


def _cells(record: Stored, opted_out: OptOuts) -> Fields:
    points = list({point.name: point for point in record.points}.values())
    lists = {name: [p.spelled for p in points if p.channel == name] for name in Channel.values} | {
        "groups": record.groups,
        "monitors": record.monitors,
        "point_order": [p.channel for p in points],
        "unconfirmed": [p.name for p in points if not p.confirmed],
        "point_problems": [f"{p.problem} {p.name}" for p in points if p.problem],
        "opted_out": sorted(
            {spell_opt_out(p[:2], opted_out[p[:2]]) for p in points if p[:2] in opted_out}
        ),
    }
    cells = record.fields | {name: join_list(items) for name, items in lists.items() if items}
    for index, location in enumerate(record.locations):
        cells |= {_location_column(name, index): value for name, value in location.items()}
    return cells


def _shown(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.strip() if isinstance(value, str) else value
