"""A plan written to the database in one transaction, so that it happens whole or not at all."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from auditlog.context import disable_auditlog
from auditlog.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from directory.bulk import insert_rows, update_rows
from directory.models import Agency, Contact, Group, Location, OptOut, Point
from directory.sites.models import Station
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning import Plan
from directory.spreadsheets.reading import Progress
from directory.spreadsheets.staleness import Stale
from directory.spreadsheets.stored import batches
from directory.spreadsheets.subjects import LOCATION
from directory.spreadsheets.writes import Values, Writes

_POINT = ("contact", "channel", "address", "extension", "problem", "position")
_Member = Contact.groups.through


def apply_plan(plan: Plan, record: Import, progress: Progress) -> None:
    """`progress` is called inside the transaction, and must not write to the database."""
    try:
        with _roomy_cache(), transaction.atomic():
            # One import at a time in an agency. Rows that only refer to it are not held up.
            Agency.objects.select_for_update(no_key=True).get(pk=plan.agency.pk)
            plan.moment.require_unchanged(plan.changed)
            writer = _Writer(plan, record)
            for done, writes in enumerate(plan.writes, 1):
                writer.write(writes)
                progress("writing", done / len(plan.writes))
            _link_stations(plan)
            record.mark_applied(plan.report.summary())
    except IntegrityError as error:
        raise Stale from error


@contextmanager
def _roomy_cache() -> Iterator[None]:
    """SQLite's own 2 MB would spill index pages to disk over and over while we hold its lock."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA cache_size").fetchone()
        cursor.execute("PRAGMA cache_size = -64000")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA cache_size = {usual:d}")


class _Writer:
    def __init__(self, plan: Plan, record: Import) -> None:
        self.subject, self.agency, self.record = plan.subject, plan.agency.pk, record
        self.now = timezone.now()
        new = [Group(agency=plan.agency, slug=s, name=n) for s, n in plan.new_groups.items()]
        Group.objects.bulk_create(new, ignore_conflicts=True)
        self.groups = dict(Group.objects.filter(agency=plan.agency).values_list("slug", "id"))

    def write(self, writes: Writes) -> None:
        if not self.groups.keys() >= {slug for _, slug in writes.joins} | writes.leaves.keys():
            raise Stale
        self._alter(writes)
        ids = self._insert_owners(writes.new)

        def owned(rows: Sequence[Values]) -> list[Values]:
            return [(ids[~row[0]], *row[1:]) if row[0] < 0 else row for row in rows]

        insert_rows(Point, _POINT, owned(writes.points), confirmed_at=self.now)
        insert_rows(Point, _POINT, owned(writes.unconfirmed_points), confirmed_at=None)
        insert_rows(Location, ("contact", *LOCATION), owned(writes.locations), agency=self.agency)
        joins = [(owner, self.groups[slug]) for owner, slug in writes.joins]
        insert_rows(_Member, ("contact", "group"), owned(joins))
        self._record_opt_outs(writes.opt_outs)
        self._record_history(writes.history)

    def _alter(self, writes: Writes) -> None:
        with disable_auditlog():  # The contact's own entry says it, in one row.
            for model, ids in writes.deletions.items():
                model.objects.filter(pk__in=ids).delete()
            for slug, ids in writes.leaves.items():
                _Member.objects.filter(group=self.groups[slug], contact__in=ids).delete()
        for (model, names), rows in writes.updates.items():
            update_rows(model, names, rows)
        Point.objects.filter(pk__in=writes.confirmations).update(confirmed_at=self.now)

    def _insert_owners(self, rows: list[Values]) -> Sequence[int]:
        ids, columns = _reserve_contact_ids(len(rows)), self.subject.columns
        numbered = [(pk, *row) for pk, row in zip(ids, rows, strict=True)]
        if self.subject.is_site:
            named = [row[:2] for row in numbered]
            insert_rows(Contact, ("id", "name"), named, agency=self.agency, kind="partner")
        owner = "contact" if self.subject.is_site else "id"
        insert_rows(self.subject.model, (owner, *columns), numbered, agency=self.agency)
        return ids

    def _record_opt_outs(self, pairs: list[tuple[str, str]]) -> None:
        reason = f"Imported from {self.record.filename}"[:200]
        rows = [
            OptOut(agency_id=self.agency, channel=c, address=a, reason=reason) for c, a in pairs
        ]
        OptOut.objects.bulk_create(rows, ignore_conflicts=True)

    def _record_history(self, history: list[tuple[int, str, str]]) -> None:
        insert_rows(
            LogEntry,
            ("object_id", "object_pk", "object_repr", "changes"),
            [(pk, str(pk), name, changes) for pk, name, changes in history],
            content_type=ContentType.objects.get_for_model(self.subject.model).pk,
            action=LogEntry.Action.UPDATE,
            actor=self.record.user_id,
            timestamp=self.now,
        )


def _reserve_contact_ids(count: int) -> Sequence[int]:
    table = Contact._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
                [table, count],
            )
            return [pk for (pk,) in cursor.fetchall()]
        # We hold SQLite's only write lock, and inserting these ids moves its counter on.
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone()
        return range(last + 1, last + 1 + count)


def _link_stations(plan: Plan) -> None:
    if not plan.monitors:
        return
    ids = dict(Station.objects.filter(agency=plan.agency).values_list("slug", "id"))
    links: Any = Station.monitors.through
    if not ids.keys() >= set(plan.monitors).union(*plan.monitors.values()):
        raise Stale
    for batch in batches(ids[slug] for slug in plan.monitors):
        links.objects.filter(from_station__in=batch).delete()
    pairs = [(ids[a], ids[b]) for a, others in plan.monitors.items() for b in others]
    insert_rows(links, ("from_station", "to_station"), pairs)
