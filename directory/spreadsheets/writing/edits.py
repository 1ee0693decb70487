"""What an import does to rows that are stored already, and to groups and opt-outs."""

from collections.abc import Sequence
from typing import Any

from auditlog.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db import connection
from django.utils import timezone

from directory.base.bulk import insert_rows, update_rows
from directory.models import Group, OptOut, Point
from directory.sites.models import Station
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.planning.staleness import Stale
from directory.spreadsheets.planning.writes import Writes
from directory.spreadsheets.writing.inserts import Member


class Editor:
    def __init__(self, plan: Plan, record: Import) -> None:
        self.plan, self.subject, self.agency, self.record = plan, plan.subject, plan.agency, record
        self.now = timezone.now()
        self._groups: dict[str, int] = {}

    def add_groups(self) -> None:
        new = [Group(agency=self.agency, slug=s, name=n) for s, n in self.plan.new_groups.items()]
        Group.objects.bulk_create(new, ignore_conflicts=True)
        self._groups = dict(Group.objects.filter(agency=self.agency).values_list("slug", "id"))

    def group(self, slug: str) -> int:
        if slug not in self._groups:
            raise Stale
        return self._groups[slug]

    def edit(self, writes: Writes) -> None:
        for model, ids in writes.deletions.items():
            # Nothing depends on a point or a location, and the contact's history says it.
            model.objects.filter(pk__among=ids)._raw_delete(connection.alias)
        for slug, ids in writes.leaves.items():
            Member.objects.filter(group=self.group(slug), contact__id__among=ids).delete()
        for (model, names), rows in writes.updates.items():
            update_rows(model, names, rows)
        if writes.confirmations:
            Point.objects.filter(pk__among=writes.confirmations).update(confirmed_at=self.now)
        if writes.history:
            self._record_history(writes.history)

    def record_opt_outs(self, items: Sequence[tuple[tuple[str, str], str]]) -> None:
        same = {"agency": self.agency, "reason": f"Imported from {self.record.filename}"[:200]}
        rows = [OptOut(channel=c, address=a, scope=s, **same) for (c, a), s in items]
        OptOut.objects.bulk_create(rows, ignore_conflicts=True)
        # An address has only one row that names no sender, so a second scope widens it.
        scopes = dict(items)
        # Not by agency too, or SQLite would read all of the agency's.
        named = OptOut.objects.filter(address__in=[address for _, address in scopes], sender="")
        for row in named.exclude(scope=""):
            ours = row.agency_id == self.agency.pk
            if ours and scopes.get((row.channel, row.address), row.scope) != row.scope:
                row.scope = OptOut.Scope.ALL
                row.save(update_fields=["scope"])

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

    def link_stations(self, slugs: Sequence[str]) -> None:
        pairs = [(slug, other) for slug in slugs for other in self.plan.monitors[slug]]
        if not (named := set(slugs).union(other for _, other in pairs)):
            return
        stations = Station.objects.filter(agency=self.agency, slug__in=named)
        if len(ids := dict(stations.values_list("slug", "id"))) < len(named):
            raise Stale
        links: Any = Station.monitors.through
        links.objects.filter(from_station__in=[ids[slug] for slug in slugs]).delete()
        insert_rows(links, ("from_station", "to_station"), [(ids[a], ids[b]) for a, b in pairs])
